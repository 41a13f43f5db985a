-- Each sound pier and those at the chainages before and after it on its bridge.
-- `other` is -1 for a neighbour that is rejected, and for the unknown ones on a bridge where a pier has no chainage.
with stations as (
    select _pier, bridge, span_m, _pier in (select _pier from sound_piers) as is_sound,
        if(chainage_m is null, null, dense_rank() over (partition by bridge order by chainage_m nulls last)) as station,
        count(*) over (partition by bridge) > greatest(count(chainage_m) over (partition by bridge), 1) as is_unordered
    from one_pier
)
select a._pier, if(b.is_sound, b._pier, -1) as other, least(a.span_m, b.span_m) as span_m
from (select *, station + unnest([-1, 1]) as beside from stations where is_sound) a
join stations b on a.bridge = b.bridge and a.beside = b.station
union all
select _pier, -1, span_m from stations where is_sound and is_unordered
