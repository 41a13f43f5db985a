"""The books' symbols. Each has one meaning, in the catalogue's `symbols.toml`, and one unit, here.

A symbol that is not listed is a listed one with `_x` (along the bridge), `_z` (across it) or `_i` (of one layer).
"""

from functools import cache

from pileline.catalogue import Text, entries, say
from pileline.reports.book.document.model import Content, Math

SYMBOLS_BY_UNIT = {
    "m": (
        "d d_z d_k d_t t_w l l_0 h h_e Z_c Z_g x_i z_i s_a s_b b_0 b_1 L_1 h_1 h_a h_b l_i h_m y_t s_t d_phi d_0 "
        "H_a b a h_n b_n z_bar Delta_v Delta u y_p y_q s_M y_0 U h_r z_s B_0 B B_min h_B z_n z_a z_b J SigmaJ D_0 "
        "D_n L H_p s_p s_p_allowed h_r_allowed Z_t Z_v t_r t_r_allowed r r_s l_c e_0 x_n h_0 y_s y_50 l_s z_w H_w "
        "D_w h_t h_t_allowed Z_l h_col l_col t_c t_c_allowed c_e c_e_allowed x_e b_s x_r b_p t_s x_c a_v a_p a_q "
        "b_c b_e b_v"
    ),
    "°": "theta theta_v chi phi phi_bar alpha_s alpha_u beta_s theta_B theta_a theta_a_allowed theta_r",
    "m²": "A A_0 A_c A_s A_n",
    "m⁴": "I I_0 I_c I_s I_n",
    "kPa": (
        "E_p c_u c R f_i sigma_0 q_r q_lim sigma_allowed sigma_v_prime f_n sigma_h sigma_h_allowed p_u "
        "sigma_max sigma_a p E_s E_s_bar sigma_w sigma_w_c sigma_w_allowed"
    ),
    "kN": (
        "EA H_t rho_3 V H V_f H_f gamma_a_beta gamma_b_beta kappa_a_beta kappa_b_beta K_M N_i Q_i R_s R_r R_a W_p "
        "W_s W N_n P P_allowed P_t P_t_allowed SigmaW N_cr N_s N_d N_u SigmaN_n V_cr V_d H_r N_r T_r T_d T_u C_d "
        "C_u SigmaN_r SigmaN_p F_d F_u Q_s Q_d Q_u Q_c Q_v Q_lim"
    ),
    "kN·m²": "EI",
    "kN/m⁴": "m_i m m_0 m_n",
    "kN/m³": "C_h gamma C_0 gamma_p gamma_s gamma_1 gamma_2 k_s",
    "kPa/m": "c_g",
    "m/kN": "f_p delta_QQ delta_1 f_a_a f_t",
    "kN·m/rad": "rho_h rho_4 rho_t gamma_beta_beta kappa_beta_beta",
    "m⁻¹": "alpha",
    "kN⁻¹": "delta_QM delta_3 f_a_beta",
    "(kN·m)⁻¹": "delta_MM delta_2 f_beta_beta",
    "kN/m": (
        "rho_1 rho_2 rho_p gamma_b_b gamma_a_a gamma_a_b kappa_b_b kappa_a_a kappa_a_b K_V K_d p_y p_ult G D E E_u"
    ),
    "kN·m": "M T M_f T_f M_i M_max M_0 M_B M_r M_s M_d M_u",
    "rad": "beta omega psi psi_q tau psi_0 theta_c theta_s",
    "mm": (
        "y_h S S_allowed S_n DeltaS DeltaS_allowed Delta_d Delta_t Delta_t_allowed d_s c_s w_f w_f_allowed s_c s_g "
        "d_v s_v"
    ),
    "m³": "W_B S_c S_s",
    "m/kPa": "f_S",
    "kN/cm": "K_L K_L_allowed",
    "%": "rho_s rho_s_allowed P_s",
    "MPa": (
        "f_c f_y sigma_c sigma_b sigma_b_allowed sigma_c_allowed sigma_s sigma_s_prime sigma_s_max sigma_s_allowed "
        "E_g f_cd f_sd f_ce f_td f_cu f_ct f_sv"
    ),
}
OF_STRUCTURE = {
    "m": "B_k t_k l_d B_d B_h B_u B_l h_k H_k",
    "kPa": "E_d w_k",
    "m⁴": "I_d",
    "m²": "A_u A_m A_l A_w",
    "m³": "V_k",
    "kN/m³": "gamma_k",
}
UNITS = {
    name: unit for listed in (SYMBOLS_BY_UNIT, OF_STRUCTURE) for unit, names in listed.items() for name in names.split()
}
PLANE_SUFFIXES = {"long": "x", "trans": "z"}
# In the order of the stored movements and loads.
FREEDOMS = ("b", "a_x", "beta_x", "a_z", "beta_z", "omega")
LOADS = ("V", "H_x", "M_x", "H_z", "M_z", "T")
PARTS = ("V_f", "H_f_x", "M_f_x", "H_f_z", "M_f_z", "T_f")


@cache
def listed_as(name: str) -> str:
    stem, _, suffix = name.rpartition("_")
    return listed_as(stem) if name not in entries("symbols") and suffix in ("x", "z", "i") else name


@cache
def meaning(name: str) -> Text:
    text = say(f"symbols.{listed_as(name)}")
    for plane, suffix in PLANE_SUFFIXES.items():
        if name != listed_as(name) and name.endswith(f"_{suffix}"):
            return say("book.in_plane", meaning=text, plane=say(f"terms.{plane}"))
    return text


@cache
def unit(name: str) -> str:
    return UNITS.get(listed_as(name), "")


def headed(name: str, shown_in: str | None = None) -> Content:
    """A column's head: the symbol and its unit."""
    label = shown_in or unit(name)
    return (Math(name), f" ({label})") if label else Math(name)
