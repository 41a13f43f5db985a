-- The two-way m-method against p-y springs, in the cases that have both results. `place` counts the quantities.
with forces as (
    select true as on_py, _pier, _load, _pile, pile_id, n_kn, q_kn, m_knm, m_max_knm from $nonlinear_forces
    union all
    select false, _pier, _load, _pile, pile_id, n_kn, q_kn, m_knm, m_max_knm
    from $pile_forces semi join $nonlinear_movement using (_load) where method = 'two_way'
), movement as (
    select true as on_py, _pier, _load, long_m, trans_m from $nonlinear_movement
    union all
    select false, _pier, _load, long_m, trans_m
    from $cap_movement semi join $nonlinear_movement using (_load) where method = 'two_way'
), demands as (
    -- A larger demand is worse, so the least N enters with its sign turned.
    select on_py, _pier, _load, _pile, pile_id, unnest([1, 2, 3, 4, 5]) as place,
        unnest([n_kn, -n_kn, q_kn, m_knm, m_max_knm]) as demand
    from forces
    union all
    select on_py, _pier, _load, null, null, 6, sqrt(long_m * long_m + trans_m * trans_m) from movement
), sizes as (
    select _load, max(abs(n_kn)) as n_size, max(greatest(abs(n_kn), q_kn, m_max_knm, 1)) as force_size
    from forces where on_py group by all
), by_case as (
    -- Rounded, so that the first of equal piles and cases is named on every computer.
    select _pier, _load, place, max(demand) filter (not on_py) as two_way, max(demand) filter (on_py) as nonlinear,
        arg_min(pile_id, (-round(demand, 4), _pile)) filter (on_py) as pile_id
    from demands group by all
), levels as (
    -- Each case alone, and then, with a null `one_case`, all cases of the pier together.
    select _pier, one_case, place, max(two_way) as two_way, max(nonlinear) as nonlinear,
        arg_min(pile_id, (-round(nonlinear, if(place = 6, 9, 4)), _load)) as pile_id,
        arg_min(_load, (-round(nonlinear, if(place = 6, 9, 4)), _load)) as worst_load,
        max(n_size) as n_size, max(force_size) as force_size
    from (select *, _load as one_case from by_case) join sizes using (_load)
    group by grouping sets ((_pier, place, one_case), (_pier, place))
), compared as (
    -- Values this small are what the rounds leave over, and their ratio means nothing.
    select *, if(place = 6, 1e-9, 1e-6 * force_size) as noise, if(place = 2, n_size, abs(nonlinear)) as size,
        case
            when abs(two_way - nonlinear) <= noise then 0
            when size > noise then 100 * (two_way - nonlinear) / size
        end as diff_pct,
        coalesce(diff_pct < -$tolerance, two_way < nonlinear) as understated
    from levels
)
select bridge, pier_id, $quantities[place] as quantity, ['kN', 'kN', 'kN', 'kN·m', 'kN·m', 'm'][place] as unit,
    if(place = 2, -two_way, two_way) as two_way, if(place = 2, -nonlinear, nonlinear) as nonlinear,
    case_id, pile_id, diff_pct, understated, cases_understated, c._pier
from (
    select *, count(one_case) filter (understated) over (partition by _pier, place) as cases_understated
    from compared qualify one_case is null
) c join $nonlinear_movement m on m._load = worst_load
order by c._pier, place
