-- What every file may use. A finding gives its sentence in `said`; Python then fills in the messages.
alter table findings add column said json;
-- The findings so far were made on the tables as they were read, so they name the very cell at fault.
alter table findings add column at_source boolean default true;
alter table findings alter at_source set default false;

create macro say(key) as json_object('key', key, 'values', json_object()),
    (key, fields) as json_object('key', key, 'values', to_json(fields));
-- As a field of a sentence: "row 7", with its file where the table is joined from several.
create macro cited(name, number) as json_object('table', name, 'row', number);

-- The rows that earlier files found wrong. A bad cell is a null by now, and must not be reported again as a blank.
create table faulty (tbl varchar, row bigint);
create macro is_faulty(name, number) as number in (select row from faulty where tbl = name);

create table traced_findings (
    severity varchar, bridge varchar, pier_id varchar, file varchar, row bigint, field varchar, header varchar,
    code varchar, message varchar, message_zh varchar, _pier integer
);

-- The piers that passed these checks in an earlier run and have not changed. Their piles are not laid in the ground again.
create table spared (_pier integer);

-- Whether the user's table has this column at all.
create macro has_column(name, column_name) as exists (from headers where tbl = name and field = column_name);

-- A kind of load case as `combination_kinds` spells it; `kind_of` does the same in Python.
create macro spelt(word) as
    lower(replace(regexp_replace(word, '[ 　_-]|[(（][^)）]*[)）]|组合|工况|[0-9]+$$', '', 'g'), '＋', '+'));
-- 0#台 and 小里程桥台, but not 台州1号墩.
create macro names_abutment(id) as regexp_matches(lower(id), '^[^墩]*台[^墩一-鿿]*([(（].*|[左右]幅?)?$$|abut');

-- What a checker would query. `once_per_cause.sql` makes warnings of them.
create table doubts (tbl varchar, row bigint, field varchar, _pier integer, said json);
