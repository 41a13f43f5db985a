select bridge, pier_id, coalesce(solved, 0) as cases_solved, cases - cases_solved as cases_failed, closed,
    case
        when cases_failed > 0 then 'no_equilibrium'
        when worst_quantity is not null then 'm_method_understates'
        else 'm_method_covers'
    end as verdict,
    worst_quantity, worst_diff_pct, _pier
from marked_piers
left join (
    select _pier, count(distinct _load) as solved, bool_and(closed) as closed from $nonlinear_closure group by 1
) using (_pier)
left join (
    select distinct on (_pier) _pier, quantity as worst_quantity, diff_pct as worst_diff_pct
    from $nonlinear_comparison where understated order by _pier, round(diff_pct, 4), quantity
) using (_pier)
order by _pier
