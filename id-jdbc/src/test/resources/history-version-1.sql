-- The record of a failover as it was first written, for the tables of leases-version-1.sql. Never edit this file.
INSERT INTO flake_lease_format VALUES
    ('history:000000001', 1, 'since=1700000000000 floor=0 reach=35000 server=7312457698012345678/00000001 table=5/16401/16401'),
    ('history:000000002', 1, 'since=1700000100000 floor=1700000135000 reach=35000 server= table=');
