-- The stretches of a pile that have one section, numbered from 0 at the cap. Those of a bent's column come first.
-- after: model/placed_piles
create table stretches as
with members as (
    select _pile, pile_type, column_m as head_m, length_m as foot_m from placed
    union all
    select _pile, column_type, 0, column_m from placed where column_m > 0
), starts as (
    select _pile, head_m, foot_m, -1e9 as start_m, shape, t.diameter_m, width_trans_m, wall_m,
        material, e_kpa, ei_factor, calc_width_m
    from members join one_type t using (pile_type)
    union all
    select _pile, head_m, foot_m, coalesce(head_m + below_head_m, foot_m - above_tip_m), s.shape, s.diameter_m,
        coalesce(s.width_trans_m, if(s.shape = 'rectangle', t.width_trans_m, null)), s.wall_m,
        coalesce(s.material, t.material), s.e_kpa, s.ei_factor, s.calc_width_m
    from members join pile_sections s using (pile_type) join one_type t using (pile_type)
), ended as (
    select * exclude (head_m, foot_m, start_m), greatest(start_m, head_m) as top_m,
        least(lead(start_m) over (partition by _pile, head_m order by start_m), foot_m) as bottom_m
    from starts
)
select *, (row_number() over (partition by _pile order by top_m) - 1)::integer as stretch from ended where bottom_m > top_m;
