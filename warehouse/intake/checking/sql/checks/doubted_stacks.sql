-- Layers that give no top leave no gap where a row is lost or out of place. Only their numbers and rows can tell.
-- after: model/short_forms
-- needs: layers.layer_no layers.thickness_m
insert into doubts
with logs as (
    select borehole_id, min(_row) as _row, count(*) as layers, list(layer_no order by layer_no) as numbers,
        min(layer_no) as first, max(layer_no) as last, bool_and(layer_no % 5 = 0) as in_steps,
        bool_and(coalesce(bottom_elev_m, bottom_depth_m) is null) as is_stacked, max(place) - min(place) + 1 as spread
    from (select *, row_number() over (order by _row) as place from given_layers semi join borehole_users using (borehole_id))
    group by 1 having bool_and(coalesce(top_elev_m, top_depth_m) is null)
), judged as (
    select *, case
        -- Numbers may also run on through the whole table.
        when not in_steps and (last - first >= layers or (first = 2 and count(*) filter (first = 1) over () > 0
            and count(*) filter (last = 1) over () = 0)) then 'lost_layer'
        when first is null and is_stacked and spread > layers then 'interleaved'
    end as key
    from logs
)
select 'layers', _row, if(key = 'lost_layer', 'layer_no', 'borehole_id'), _pier,
    say('doubts.' || key, {'borehole': borehole_id, 'numbers': numbers[:20]})
from judged join borehole_users using (borehole_id) where key is not null;
