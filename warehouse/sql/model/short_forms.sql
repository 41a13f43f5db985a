-- The tables as given become the long forms that are stored and solved.
alter table given_piers rename to piers;
alter table given_layouts rename to layouts;
alter table given_strata rename to strata;
alter table given_boreholes rename to boreholes;
alter table given_slopes rename to slopes;
alter table given_slices rename to slices;
create view loads as select *, _row::integer as _load from given_loads;

-- A duplicated row is reported once; joins take the first.
create table one_pier as select distinct on (_pier) * from piers where _pier is not null order by _pier, _row;

create table pile_types as
select t.* replace (
    coalesce(t.e_kpa, m.e_kpa) as e_kpa,
    coalesce(ei_factor, if(t.material = 'steel', 1, 0.8)) as ei_factor,
    coalesce(tip, if(bearing = 'socketed', 'fixed', 'spring')) as tip
)
from given_pile_types t left join materials m on t.material = m.material
order by _row;
create table one_type as select distinct on (pile_type) * from pile_types order by pile_type, _row;

create table pile_sections as
select s.* replace (
    coalesce(s.shape, t.shape) as shape,
    coalesce(s.wall_m, if(coalesce(s.shape, t.shape) = 'pipe', t.wall_m, null)) as wall_m,
    coalesce(s.e_kpa, m.e_kpa, t.e_kpa) as e_kpa,
    coalesce(s.ei_factor, if(s.material is null, t.ei_factor, if(s.material = 'steel', 1, 0.8))) as ei_factor
)
from given_pile_sections s
left join one_type t on s.pile_type = t.pile_type
left join materials m on s.material = m.material
order by s._row;

create table piles as
select *, (row_number() over (order by _pier, _table, _row))::integer as _pile
from (
    select g.* replace (
        coalesce(g.length_m, p.pile_length_m) as length_m,
        coalesce(g.pile_type, p.pile_type) as pile_type,
        coalesce(g.batter_long_deg, 0) as batter_long_deg,
        coalesce(g.batter_trans_deg, 0) as batter_trans_deg
    ), 'piles' as _table
    from given_piles g left join one_pier p on g._pier = p._pier
    union all by name
    select p._pier, p.bridge, p.pier_id, l._row, l.pile_id, l.x_m, l.z_m, 'layouts' as _table,
        coalesce(p.pile_length_m, l.length_m) as length_m,
        coalesce(p.pile_type, l.pile_type) as pile_type,
        coalesce(l.batter_long_deg, 0) as batter_long_deg,
        coalesce(l.batter_trans_deg, 0) as batter_trans_deg
    from one_pier p join layouts l using (layout_id)
    where layout_id in (select layout_id from layouts group by 1 having count(*) <= $PILES_PER_PIER)
)
order by _pile;

create view borehole_users as
select distinct g._pier, coalesce(g.borehole_id, p.borehole_id) as borehole_id
from piles g join one_pier p on g._pier = p._pier;

create table layers as
with merged as (
    select l._row, l.borehole_id, l.top_elev_m, l.bottom_elev_m, l.bottom_depth_m, l.thickness_m, l.layer_no,
        l.stratum, $soil_columns,
        coalesce(l.collar_elev_m, max(l.collar_elev_m) over hole, b.collar_elev_m) as collar_elev_m,
        first(l.top_elev_m) over downward as first_top,
        if(count(l.thickness_m) over downward = count(*) over downward, sum(l.thickness_m) over downward, null)
            as summed_thickness
    from given_layers l
    left join (select distinct on (stratum) * from strata order by stratum, _row) s on l.stratum = s.stratum
    left join (select borehole_id, max(collar_elev_m) as collar_elev_m from boreholes group by 1) b
        on l.borehole_id = b.borehole_id
    window hole as (partition by l.borehole_id),
        downward as (partition by l.borehole_id order by l.layer_no, l._row rows unbounded preceding)
), bottoms as (
    select * exclude (first_top, summed_thickness) replace (coalesce(
        bottom_elev_m,
        round(coalesce(
            collar_elev_m - bottom_depth_m,
            top_elev_m - thickness_m,
            coalesce(collar_elev_m, first_top) - summed_thickness
        ), 9)
    ) as bottom_elev_m)
    from merged
)
select * replace (
    coalesce(
        top_elev_m,
        round(bottom_elev_m + thickness_m, 9),
        if(collar_elev_m is null, null, lag(bottom_elev_m, 1, collar_elev_m) over by_depth)
    ) as top_elev_m,
    coalesce(m_source, case
        when m_kn_m4 is not null then 'given'
        when coalesce(test_load_kn, test_movement_mm) is not null then 'load_test'
        when greatest(lateral_modulus_kn_m3, rock_strength_kpa) > 0 then 'rock'
        when greatest(cu_kpa, cu_gradient_kpa_m, phi_cu_deg) > 0 then 'cu_table'
        when soil_class is not null then 'soil_class'
    end) as m_source
)
from bottoms
window by_depth as (partition by borehole_id order by bottom_elev_m desc, layer_no, _row)
order by _row;
