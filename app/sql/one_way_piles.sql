select bridge, pier_id, pile_id, one_way_n_max_kn, two_way_n_max_kn, n_diff_pct
from pile_audit
where n_diff_pct < -5
