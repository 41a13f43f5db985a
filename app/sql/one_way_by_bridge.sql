select bridge, count(*) as piers, count(*) filter (verdict <> 'same') as differ,
    count(*) filter (not one_way_closed) as one_way_open
from method_audit
group by bridge
