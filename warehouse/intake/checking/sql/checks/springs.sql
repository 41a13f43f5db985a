-- Springs on the cap.
-- needs: cap_springs
insert into findings (severity, code, tbl, row, field, _pier, said)
with springs as (from cap_springs where not is_faulty('cap_springs', _row)), terms as (
    select _row, _pier, term, value, regexp_extract(
        term, '^k_(v|long|rot_long|trans|rot_trans|twist)_(v|long|rot_long|trans|rot_trans|twist)$$', ['load', 'movement']
    ) as place
    from (unpivot (select _row, _pier, columns('^k_') from springs) on columns('^k_') into name term value value)
)
select 'error', 'blank', 'cap_springs', _row, 'k_long_kn_m', _pier, say('piles.spring_is_blank')
from springs anti join terms using (_row)
union all
select 'warning', 'unusual', 'cap_springs', a._row, min(a.term), a._pier,
    say('piles.spring_is_unsymmetric', {'term': min(a.term), 'mirror': arg_min(b.term, a.term)})
from terms a join terms b on a._row = b._row and a.place.load = b.place.movement and a.place.movement = b.place.load
where a.place.load <> '' and abs(a.value - b.value) > 1e-3 * greatest(abs(a.value), abs(b.value))
group by a._row, a._pier
union all
select 'error', 'duplicate_id', 'cap_springs', _row, 'spring_id', _pier, say('piles.spring_twice', {'spring': spring_id})
from (from springs where spring_id is not null qualify row_number() over (partition by _pier, spring_id order by _row) > 1);
