-- The stretches of one section of each pile and column, along the axis from that member's own head.
with members as (
    select ${run} _pile, false as is_column, pile_type, length_m from built_piles
    union all
    select ${run} _pile, true, column_type, column_m from built_piles where column_m > 0
), sections as (
    select ${run} pile_type, -1e9 as below_head_m, null as above_tip_m, shape, diameter_m, width_trans_m, wall_m, e_kpa from $pile_types
    union all
    select ${run} pile_type, below_head_m, above_tip_m, shape, diameter_m, width_trans_m, wall_m, e_kpa from $pile_sections
), starts as (
    select *, coalesce(below_head_m, length_m - above_tip_m) as start_m from members join sections using (${run} pile_type)
)
select * from (
    select ${run} _pile, is_column, pile_type, shape, diameter_m, width_trans_m, wall_m, e_kpa, greatest(start_m, 0) as top_m,
        least(lead(start_m) over (partition by ${run} _pile, is_column order by start_m), length_m) as bottom_m
    from starts
) where bottom_m > top_m
