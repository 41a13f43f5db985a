select bridge, pier_id, ratio, item, failing, basis
from pier_checks
where status = 'fail'
order by ratio desc
