-- Layers with no error so far; only these are checked for the values that piles need.
-- after: checks/layers checks/stray_rows
create table unsound_layers as
select _row from layers
where is_faulty('layers', _row) or stratum in (select stratum from strata where is_faulty('strata', _row));
create view sound_layers as from layers anti join unsound_layers using (_row);
