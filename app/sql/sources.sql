select use, file, header, table_name, field, unit, rows from sources order by use desc
