select item, max(ratio) as largest_ratio, string_agg(distinct missing, '; ') as missing
from checks
where method = 'two_way'
group by item
