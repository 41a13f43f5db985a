select bridge, pier_id, given_concrete_m3 - concrete_m3 as saved_m3, verdict as on_p_y_springs, worst_quantity
from piers left join designs using (bridge, pier_id) left join nonlinear_summary using (bridge, pier_id)
