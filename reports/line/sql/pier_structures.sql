-- One run's caps, shafts and decks under the piers that name them, as `pier_inputs.sql` has the other tables.
create or replace view $side.caps as select c.*, bridge, pier_id, '' as key from $caps c join $side.piers using (cap_id);
create or replace view $side.shafts as select s.*, bridge, pier_id, '' as key from $shafts s join $side.piers using (shaft_id);
create or replace view $side.decks as select d.*, bridge, pier_id, part_id as key from $decks d join $side.piers using (deck_id);
