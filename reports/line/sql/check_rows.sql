-- One run's checks row by row, and each pier's place among its neighbours.
create view $side.checks as select *, coalesce(combination, '') as kind from $checks;
create view $side.stations as
select bridge, pier_id, dense_rank() over (partition by bridge order by chainage_m) as station
from $side.piers where chainage_m is not null;
create view $side.neighbours as
select p.bridge, p.pier_id, n.pier_id as neighbour
from (select *, station + unnest([-1, 1]) as beside from $side.stations) p
join $side.stations n on p.bridge = n.bridge and p.beside = n.station;
