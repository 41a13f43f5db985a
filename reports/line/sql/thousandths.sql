-- To the nearest, as in a book, but a ratio that fails never shows as 1.000.
create macro thousandths(ratio) as if(ratio > $limit, greatest(round(1000 * ratio), 1001), round(1000 * ratio))::integer;
