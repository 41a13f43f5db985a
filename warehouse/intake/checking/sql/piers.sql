-- Piers with the level that is used: a scour line replaces the ground.
create view piers as select * replace (coalesce(scour_elev_m, ground_elev_m) as ground_elev_m,
    if(scour_elev_m is null, null, ground_elev_m) as unscoured_elev_m) from given_piers;

-- A duplicated row is reported once; joins take the first.
create table one_pier as from piers where _row in (select min(_row) from piers where _pier is not null group by _pier) order by _pier;
