select * from slices semi join solving using (_pier) order by _pier, slice
