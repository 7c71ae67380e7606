CREATE TABLE IF NOT EXISTS rpdg_weights_04d4860af10afff0 AS SELECT * FROM read_parquet(coalesce(getvariable('rpdg_folder'), '.') || '/rpdg_weights_04d4860af10afff0.parquet');
