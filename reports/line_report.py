def write_line_report(a,b): b.write_text("")
