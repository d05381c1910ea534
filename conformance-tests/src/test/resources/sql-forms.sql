-- One query a line. SqlFormsTest expects the same rows as DuckDB gives.
SELECT trace_id, start_time + INTERVAL '1 day 2 hours', start_time - INTERVAL '90' MINUTE, start_time + INTERVAL 3 DAY, start_time + '2 weeks'::interval FROM traces
SELECT start_time + INTERVAL '1 year 2 months', start_time + priority * INTERVAL '1 hour', start_time + INTERVAL '01:30:00', start_time + INTERVAL '1.5 hours' FROM traces
SELECT start_time::date + 7, start_time::date - DATE '2020-01-01', start_time::date + INTERVAL '3 hours' FROM traces
SELECT EXTRACT(EPOCH FROM MAX(start_time) - MIN(start_time)) FROM traces
SELECT DATE_TRUNC('hour', start_time)::timestamp, DATE_TRUNC('quarter', start_time)::timestamp, DATE_TRUNC('year', start_time)::timestamp, DATE_TRUNC('decade', start_time)::timestamp FROM traces
SELECT DATE_PART('dow', start_time), DATE_PART('isodow', start_time), DATE_PART('doy', start_time), DATE_PART('week', start_time), DATE_PART('epoch', start_time), DATE_PART('century', start_time) FROM traces
SELECT DATEDIFF('month', a.start_time, b.start_time), DATEDIFF('hour', a.start_time, b.start_time), DATEDIFF('year', a.start_time, b.start_time), DATE_DIFF('week', a.start_time, b.start_time), DATEDIFF('quarter', a.start_time, b.start_time), DATEDIFF('second', a.start_time, b.start_time) FROM traces a, traces b
SELECT STRFTIME(start_time, '%a %A %b %B %d %-d %H %I %j %m %M %p %S %g %u %U %w %W %V %G %y %Y %%'), DAYNAME(start_time), MONTHNAME(start_time), LAST_DAY(start_time), EPOCH_MS(start_time) FROM traces
SELECT STRPTIME('13/03/2020 08:15', '%d/%m/%Y %H:%M'), MAKE_DATE(2020, 2, 29), MAKE_TIMESTAMP(2020, 2, 29, 1, 2, 3.5), EPOCH_MS(1000)
SELECT EXTRACT(HOUR FROM start_time::timestamptz AT TIME ZONE 'Asia/Kolkata'), (start_time AT TIME ZONE 'America/New_York') AT TIME ZONE 'UTC' FROM traces
SELECT trace_id, MEDIAN(qty), MEDIAN("cost:total"), QUANTILE_CONT(qty, 0.25), PERCENTILE_CONT(0.3) WITHIN GROUP (ORDER BY "cost:total" DESC), PERCENTILE_DISC(0.5) WITHIN GROUP (ORDER BY "concept:name"), MEDIAN("time:timestamp") IS NULL FROM events GROUP BY 1
SELECT CORR(qty, event_id), REGR_SLOPE(qty, event_id), REGR_INTERCEPT(qty, event_id), REGR_R2(qty, event_id), REGR_AVGX(qty, event_id), REGR_SXY(qty, event_id), REGR_COUNT(qty, event_id), STDDEV_POP(qty), ROUND(VARIANCE(qty + 1e9), 3) FROM events
SELECT trace_id, MAX_BY("concept:name", event_index), MIN_BY(qty, event_id), COUNT_IF(event_index > 1), FIRST("concept:name" ORDER BY event_id DESC), LAST(qty ORDER BY event_id) FROM events GROUP BY 1
SELECT trace_id, ARRAY_TO_STRING(ARRAY_AGG("concept:name" ORDER BY event_id DESC), '>'), ARRAY_LENGTH(ARRAY_AGG(qty)), STRING_AGG(DISTINCT "org:resource", '/' ORDER BY "org:resource") FROM events GROUP BY 1
SELECT event_id, MEDIAN(qty) OVER w, COUNT(DISTINCT "concept:name") OVER w, STDDEV(qty) OVER w, MAX_BY("concept:name", event_id) OVER w, SUM(qty) FILTER (WHERE urgent) OVER w, BOOL_OR(urgent) OVER w FROM events WINDOW w AS (ORDER BY event_id ROWS BETWEEN 4 PRECEDING AND 2 FOLLOWING)
SELECT event_id, SUM(qty) OVER (w ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW) FROM events WINDOW w AS (PARTITION BY trace_id ORDER BY event_id)
SELECT event_id, COUNT(*) OVER (ORDER BY "time:timestamp" DESC RANGE BETWEEN INTERVAL '3 days' PRECEDING AND INTERVAL '1 hour' FOLLOWING), COUNT(*) OVER (ORDER BY "cost:total" RANGE BETWEEN 2.5 PRECEDING AND 5 FOLLOWING) FROM events
SELECT trace_id, RANK() OVER w FROM events GROUP BY trace_id WINDOW w AS (ORDER BY COUNT(*))
SELECT n, SUM(n % 7) OVER w, MIN(n % 1013) OVER w, MEDIAN(n % 101) OVER w, COUNT(DISTINCT n % 300) OVER w, ROUND(VAR_POP(n % 9) OVER w, 6) FROM GENERATE_SERIES(1, 5000) g(n) WINDOW w AS (PARTITION BY n % 2 ORDER BY n ROWS BETWEEN 200 PRECEDING AND 77 FOLLOWING)
SELECT a.n % 10, COUNT(*), COUNT(b.n), SUM(b.n) FROM GENERATE_SERIES(1, 3000) a(n) FULL JOIN GENERATE_SERIES(1, 9000, 2) b(n) ON a.n % 1500 = b.n % 2000 AND a.n + b.n > 2000 GROUP BY 1
SELECT REGEXP_REPLACE("concept:name", '([aeiou])', '<\1>'), REGEXP_REPLACE("concept:name", 'E', '', 'gi'), REGEXP_EXTRACT("concept:name", '(.)e(.)', 2), REGEXP_MATCHES("concept:name", '^c'), REGEXP_FULL_MATCH("concept:name", 'p.y') FROM events
SELECT SPLIT_PART('a,b,,c', ',', 4), SPLIT_PART('a,b', ',', -1), SPLIT_PART('a', ',', 3), STRING_SPLIT('a b', ' ')[2], TRANSLATE('abcä', 'acä', 'x😀'), REVERSE('ab😀'), REPEAT('ab', 3), CHR(128512), MD5('a')
SELECT LENGTH('a😀b'), SUBSTRING('a😀b', 2, 1), LEFT('😀😀c', -1), RIGHT('😀bc', -1), LPAD('😀', 3, 'ä😀c'), STRPOS('😀b', 'b'), ASCII('😀'), LTRIM('😀😀a', '😀'), TRIM(BOTH 'x' FROM 'xax'), '😀' LIKE '_', '😀' > 'ﬁ'
SELECT "concept:name" LIKE 'p%' ESCAPE '', 'a%' LIKE 'a#%' ESCAPE '#', CONTAINS("concept:name", 'e'), ENDS_WITH("concept:name", 'k'), CONCAT_WS('-', "org:resource", qty) FROM events
SELECT qty::text, qty::float8 / 2, qty::int4, '1'::bool, TRY_CAST('x' AS INTEGER), TRY_CAST('300' AS TINYINT), TRY_CAST('2020-02-30' AS DATE), TRY_CAST('1.5' AS DOUBLE), TRY_CAST(qty * 1000 AS DECIMAL(4, 1)) FROM events
SELECT COUNT(DISTINCT z), MIN(z)::text FROM (VALUES (0e0), (-0e0), (CEIL(-0.5e0) + 0)) v(z)
SELECT LOG(100), LOG(2, 8), LOG2(8), LN(1), ROUND(-2.5e0), ROUND(1234.567, -2), TRUNC(-1.7e0), -7 % 3, -7 / 2, 9223372036854775807 - 1, 0.1 + 0.2 = 0.3
SELECT event_id FROM events WHERE (trace_id, event_index) > (5, 1) AND (qty, 1) <= (5, 1)
SELECT trace_id, (trace_id, priority) NOT IN (SELECT trace_id, qty FROM events WHERE qty IS NOT NULL) FROM traces WHERE priority IS NOT NULL
SELECT trace_id, priority = ANY (ARRAY[1, 2]), priority > ALL (ARRAY[1, 2]) FROM traces
WITH RECURSIVE n(i, f) AS (SELECT 1, 1::bigint UNION ALL SELECT i + 1, f * (i + 1) FROM n WHERE i < 15) SELECT * FROM n
WITH RECURSIVE edges AS (SELECT a."concept:name" x, b."concept:name" y FROM events a JOIN events b ON a.trace_id = b.trace_id AND b.event_index = a.event_index + 1), reached(a) AS (SELECT 'check' UNION SELECT y FROM reached JOIN edges ON x = a) SELECT * FROM reached
WITH RECURSIVE p(id, path) AS (SELECT event_id, "concept:name" FROM events WHERE event_index = 1 UNION ALL SELECT e.event_id, path || '>' || e."concept:name" FROM events e JOIN p ON e.event_id = p.id + 1 AND e.event_index > 1) SELECT a.path, (SELECT COUNT(*) FROM p b WHERE b.path = a.path) FROM p a
WITH m AS MATERIALIZED (SELECT trace_id, COUNT(*) n FROM events GROUP BY ALL) SELECT a.trace_id, b.trace_id FROM m a JOIN m b ON a.n = b.n + 1
SELECT * FROM GENERATE_SERIES(10, 1, -3)
SELECT trace_id, n FROM traces, GENERATE_SERIES(1, event_count) AS g(n)
SELECT d FROM GENERATE_SERIES(TIMESTAMP '2020-01-15', TIMESTAMP '2020-06-14', INTERVAL '1 month') AS g(d)
SELECT DISTINCT ON (trace_id) trace_id, event_index % 2 AS event_index, event_id FROM events ORDER BY 1, event_index, 3 DESC
SELECT trace_id, t.priority, COUNT(*) FROM traces t JOIN events e USING (trace_id) WHERE trace_id > 2 GROUP BY trace_id, t.priority HAVING trace_id < 9 ORDER BY trace_id + 1
SELECT log_id, COUNT(*) FROM logs JOIN traces USING (log_id) FULL JOIN (SELECT 7 AS log_id) x USING (log_id) GROUP BY log_id
SELECT * FROM (SELECT log_id, trace_count FROM logs) a FULL JOIN (SELECT 7 AS log_id, 1 AS one) b USING (log_id)
SELECT COUNT(*), SUM(qty) FROM events WHERE FALSE GROUP BY ROLLUP (trace_id, urgent)
SELECT priority % 2 AS priority FROM traces QUALIFY ROW_NUMBER() OVER (ORDER BY priority DESC NULLS LAST, trace_id) <= 3
SELECT trace_id, SUM(qty) AS qty FROM events GROUP BY 1 HAVING qty > 3 AND SUM(qty) < 20
SELECT t.trace_id, e.event_id FROM traces t LEFT JOIN events e ON e.event_id = (SELECT MAX(event_id) FROM events x WHERE x.trace_id = t.trace_id)
SELECT trace_id FROM traces t ORDER BY (SELECT SUM(qty) FROM events e WHERE e.trace_id = t.trace_id) DESC NULLS LAST, 1 LIMIT 3
SELECT (SELECT COUNT(*) FROM events e WHERE e.trace_id = t.trace_id) AS n, COUNT(*) FROM traces t GROUP BY 1
SELECT trace_id, CASE WHEN event_count > 0 THEN 10 / event_count END FROM traces WHERE event_count = 0 OR 10 / event_count > 2
SELECT 7 / 2::float8, 1 + '2'::int * 3, 'a' || 1::text, -2.5::int, 1 < '2'::bigint, 2.567::numeric(4, 1)::double precision, SUM(1) OVER ()::text, CASE WHEN TRUE THEN 1 END::text
SELECT COUNT(*) FROM logs a JOIN traces b ON (SELECT MAX(urgent) FROM events WHERE trace_id = b.trace_id) LEFT JOIN logs c ON c.log_id = b.trace_id
SELECT trace_id, 'after ' || event_count + 1, trace_id * 2 || '/' || event_count - 1 FROM traces
SELECT COUNT(*) FROM (SELECT ARRAY[1] UNION SELECT ARRAY[1.0]) u
SELECT x + 1 FROM (SELECT ARRAY[1] AS a UNION ALL SELECT ARRAY[1.5]) s, UNNEST(a) u(x)
SELECT COALESCE(a, ARRAY[1.5])[1] + 0.5, (CASE WHEN a[1] > 3 THEN a ELSE ARRAY[1.5] END)[1] + 0.5 FROM (SELECT ARRAY[trace_id] AS a FROM traces) t
SELECT a[1] + 0.5, b[1][1] + 0.5 FROM (VALUES (ARRAY[1], ARRAY[ARRAY[1], ARRAY[2.5]]), (ARRAY[1.5], ARRAY[ARRAY[3]])) v(a, b)
SELECT a = ARRAY[2.0], a < ARRAY[2.5], a IN (ARRAY[1.0], ARRAY[3.0]), a IN (SELECT ARRAY[4.0]), NULLIF(a, ARRAY[5.0]) IS NULL FROM (SELECT ARRAY[trace_id] AS a FROM traces) t
SELECT ARRAY_POSITION(ARRAY[1.0, 2.5, 3.0], trace_id), ARRAY_CONTAINS(ARRAY[trace_id], 2.0), ARRAY_CONTAINS(ARRAY[1.5::float8], 1.5) FROM traces
SELECT ARRAY[DATE '2024-01-01'] = ARRAY[TIMESTAMP '2024-01-01 00:00:00'], (1, ARRAY[1]) = (1.0, ARRAY[1.0])
SELECT COUNT(*) FROM (SELECT ARRAY[1] AS a) x JOIN (SELECT ARRAY[1.0] AS a) y USING (a)
SELECT (LAG(ARRAY[trace_id + 0.5], 1, ARRAY[1]) OVER (ORDER BY trace_id))[1] + 0.5 FROM traces
SELECT a.log_id, b.log_id, c.n FROM logs a, logs b RIGHT JOIN (SELECT 1 AS n UNION SELECT 99) c ON b.log_id = c.n
SELECT a.log_id, d.log_id, c.n, z.log_id FROM logs a, logs b JOIN logs d ON d.log_id = b.log_id FULL JOIN (SELECT 1 AS n UNION SELECT 99) c ON b.log_id = c.n LEFT JOIN logs z ON z.log_id = c.n, logs y
SELECT * FROM (SELECT 1 AS x) a, (SELECT 1 AS y) b NATURAL JOIN (SELECT 2 AS x, 1 AS y) c
SELECT 6 & trace_id + 1, trace_id + 1 & 2 * 3, (6 & trace_id) + 1 FROM traces
