select bridge, pier_id, 1000 * ground_move_m as movement_mm, ground_move_pile, ground_move_case
from pile_envelope
where method = 'two_way'
order by ground_move_m desc
limit 10
