select bridge, pier_id, item, combination, one.ratio as one_way_ratio, two.ratio as two_way_ratio
from (from checks where method = 'one_way' and status = 'pass') one
join (from checks where method = 'two_way' and status = 'fail') two using (bridge, pier_id, item, combination)
