CREATE TABLE IF NOT EXISTS rpdg_weights_295b8259c028548b AS SELECT * FROM read_parquet(coalesce(getvariable('rpdg_folder'), '.') || '/rpdg_weights_295b8259c028548b.parquet');
