select bridge, pier_id, kind, n_diff_pct, q_diff_pct, m_diff_pct, shaft_m_diff_pct, n_min_diff_pct
from method_audit
where verdict = 'one_way_unsafe'
order by least(n_diff_pct, q_diff_pct, m_diff_pct, shaft_m_diff_pct, -n_min_diff_pct)
