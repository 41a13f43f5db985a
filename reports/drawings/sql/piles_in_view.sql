-- One of the piles that stand behind each other, with their count.
select _pier, min(_pile) as _pile, count(*) as alike, '' as bridge, '' as pier_id, '' as pile_id,
    x_m, length_m, pile_type, batter_long_deg, abs(batter_trans_deg) as batter_trans_deg, column_height_m, ground_elev_m, borehole_id
from $piles semi join $piers using (_pier) group by all
