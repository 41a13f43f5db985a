select _pier, _load, case_id, combination, v_kn, h_long_kn, m_long_knm, h_trans_kn, m_trans_knm, torque_knm
from loads semi join solving using (_pier)
order by _pier, _load
