-- For each rule: the piers whose largest ratio used it, and those whose verdict rests on it.
-- As for `pier_checks.basis`, a pier that fails rests on its failed checks alone, and any other on all.
with used as (
    select _pier, unnest(string_split(c.rules_used, ', ')) as rule,
        c.item = p.item and c.combination is not distinct from p.combination as governs
    from $checks c join $pier_checks p using (_pier)
    where c.status = 'fail' or p.status <> 'fail'
)
select rule, count(distinct _pier) filter (governs) as governs, count(distinct _pier) as enters
from used group by 1
