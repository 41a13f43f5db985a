-- Water that is given both as a level and as a depth. Logs are rounded to the centimetre.
-- needs: boreholes.water_depth_m
insert into findings (severity, code, tbl, row, field, said)
select 'error', 'layers', 'boreholes', _row, 'water_depth_m',
    say('soil.two_waters', {'by_depth': collar_elev_m - water_depth_m, 'level': water_elev_m})
from given_boreholes where abs(collar_elev_m - water_depth_m - water_elev_m) > 0.011;
