SELECT * EXCLUDE (rpdg_1, rpdg_2, rpdg_3, rpdg_4, rpdg_5),
  rpdg_5 AS "prediction"
FROM (
SELECT rpdg_step2.*,
  CAST(-38.41005398639206E0 AS DOUBLE)
    + /* value */ 0.11453436301062615E0 * rpdg_2
    + /* capital */ 0.22751412554987133E0 * rpdg_4 AS rpdg_5
FROM (
SELECT rpdg_step1.*,
  coalesce(rpdg_1, 988.5778045454549E0) AS rpdg_2,
  coalesce(rpdg_3, 257.1085409090906E0) AS rpdg_4
FROM (
SELECT rpdg_step0.*,
  coalesce(CASE WHEN regexp_matches(typeof("value"), '\A(?:U?(?:TINY|SMALL|BIG|HUGE)INT|U?INTEGER|DECIMAL.*|DOUBLE)\z') THEN CASE WHEN abs(try_cast("value" AS DOUBLE)) <= 1.7976931348623157E308 THEN try_cast("value" AS DOUBLE) END END, list_transform([regexp_replace(CAST("value" AS VARCHAR), '\A[\x00-\x20\p{Z}\x{FEFF}]+|[\x00-\x20\p{Z}\x{FEFF}]+\z', '', 'g')], lambda rpdg_text: CASE WHEN rpdg_text IS NULL OR rpdg_text IN ('', '#N/A', '?', 'N/A', 'NA', 'NULL', 'NaN', '\N', 'n/a', 'nan', 'null') THEN NULL ELSE list_transform([CASE WHEN regexp_matches(typeof("value"), '\A(?:FLOAT)\z') THEN CAST(CAST(rpdg_text AS REAL) AS DOUBLE) ELSE list_transform([rpdg_text], lambda rpdg_plain: CASE WHEN regexp_matches(rpdg_plain, '\A(?:[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\z') THEN CAST(rpdg_plain AS DOUBLE) END)[1] END], lambda rpdg_value: CASE WHEN abs(rpdg_value) <= 1.7976931348623157E308 AND (rpdg_value = 0 OR NOT (substr(regexp_replace(rpdg_text, '[^%\p{Sc}]', '', 'g'), 1, 1) IN ('%'))) THEN rpdg_value ELSE error('Column ''value'' holds a cell that is no number in the notation and unit of the training rows.') END)[1] END)[1]) AS rpdg_1,
  coalesce(CASE WHEN regexp_matches(typeof("capital"), '\A(?:U?(?:TINY|SMALL|BIG|HUGE)INT|U?INTEGER|DECIMAL.*|DOUBLE)\z') THEN CASE WHEN abs(try_cast("capital" AS DOUBLE)) <= 1.7976931348623157E308 THEN try_cast("capital" AS DOUBLE) END END, list_transform([regexp_replace(CAST("capital" AS VARCHAR), '\A[\x00-\x20\p{Z}\x{FEFF}]+|[\x00-\x20\p{Z}\x{FEFF}]+\z', '', 'g')], lambda rpdg_text: CASE WHEN rpdg_text IS NULL OR rpdg_text IN ('', '#N/A', '?', 'N/A', 'NA', 'NULL', 'NaN', '\N', 'n/a', 'nan', 'null') THEN NULL ELSE list_transform([CASE WHEN regexp_matches(typeof("capital"), '\A(?:FLOAT)\z') THEN CAST(CAST(rpdg_text AS REAL) AS DOUBLE) ELSE list_transform([rpdg_text], lambda rpdg_plain: CASE WHEN regexp_matches(rpdg_plain, '\A(?:[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\z') THEN CAST(rpdg_plain AS DOUBLE) END)[1] END], lambda rpdg_value: CASE WHEN abs(rpdg_value) <= 1.7976931348623157E308 AND (rpdg_value = 0 OR NOT (substr(regexp_replace(rpdg_text, '[^%\p{Sc}]', '', 'g'), 1, 1) IN ('%'))) THEN rpdg_value ELSE error('Column ''capital'' holds a cell that is no number in the notation and unit of the training rows.') END)[1] END)[1]) AS rpdg_3
FROM "rpdg_rows" AS rpdg_step0
) AS rpdg_step1
) AS rpdg_step2
) AS rpdg_step3
