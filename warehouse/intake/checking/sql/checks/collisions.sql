-- Piles that overlap or cross. The nearest points of two axes lie s and t from their heads.
-- after: model/stretches
-- DuckDB copies an alias's formula to wherever the same select uses it, so a long chain of them is cut into steps.
insert into findings (severity, code, tbl, row, field, _pier, said)
with sized as (
    select _table, _row, _pier, _pile, pile_id, x_m, z_m, length_m, along, across, down,
        s.diameter_m as side_x, coalesce(s.width_trans_m, s.diameter_m) as side_z,
        length_m * sqrt(1 - down * down) + if(shape = 'rectangle', side_x + side_z, side_x) / 2 as reach
    from placed p join stretches s using (_pile) where top_m in (0, column_m)
    -- Of a column and its pile, the wider.
    qualify row_number() over (partition by _pile order by s.diameter_m desc, stretch) = 1
), pairs as (
    select b._table, b._row, b._pier, b._pile, b.pile_id, a.pile_id as other,
        a.length_m as length_a, a.along as along_a, a.across as across_a, a.down as down_a,
        b.length_m as length_b, b.along as along_b, b.across as across_b, b.down as down_b,
        a.x_m - b.x_m as dx, a.z_m - b.z_m as dz,
        a.along * b.along + a.across * b.across + a.down * b.down as cosine,
        a.along * dx + a.across * dz as on_a,
        b.along * dx + b.across * dz as on_b,
        (a.side_x + b.side_x) / 2 as sides_x, (a.side_z + b.side_z) / 2 as sides_z,
        -- Each section is a circle of its shorter side, drawn out along its longer one.
        (least(a.side_x, a.side_z) + least(b.side_x, b.side_z)) / 2 as needed
    from sized a join sized b
        on a._pier = b._pier and a._pile < b._pile
        and (a.x_m - b.x_m) ^ 2 + (a.z_m - b.z_m) ^ 2 < (a.reach + b.reach) ^ 2
), nearest_points as (
    select *,
        if(1 - cosine ^ 2 < 1e-12, 0, least(greatest((cosine * on_b - on_a) / (1 - cosine ^ 2), 0), length_a)) as first_s,
        least(greatest(cosine * first_s + on_b, 0), length_b) as t,
        least(greatest(cosine * t - on_a, 0), length_a) as s
    from pairs
), apart as (
    select *, abs(dx + s * along_a - t * along_b) as apart_x, abs(dz + s * across_a - t * across_b) as apart_z,
        s * down_a - t * down_b as apart_down, sqrt(apart_x ^ 2 + apart_z ^ 2 + apart_down ^ 2) as distance,
        sqrt(greatest(apart_x + needed - sides_x, 0) ^ 2 + greatest(apart_z + needed - sides_z, 0) ^ 2 + apart_down ^ 2)
            as nearest
    from nearest_points
)
-- BCAD_PILE solves such groups, so its conventions only warn.
select distinct on (_pile) if($conventions = 'bcad', 'warning', 'error'), 'piles_collide', _table, _row, 'x_m', _pier,
    say(if(t < 0.01, 'piles.overlaps', 'piles.crosses'), {'pile': pile_id, 'other': other, 'distance': distance, 'depth': t})
from apart where nearest < needed - $same
order by _pile, distance;
