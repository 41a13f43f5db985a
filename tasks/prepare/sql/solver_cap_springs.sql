select * exclude (_row, bridge, pier_id, spring_id) from cap_springs semi join solving using (_pier) order by _pier, _row
