-- One check for each formula and set of rules: a loaded one before an idle one, and one that passes before the rest.
select * from $checks
where method = 'two_way' and ratio is not null and missing is null
qualify row_number() over (partition by item, rule, rules_used order by ratio < 0.01, ratio > 1, _pier, combination) = 1
order by ratio < 0.01, ratio > 1, _pier, item, combination
