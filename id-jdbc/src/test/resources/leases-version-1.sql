-- Lease tables as the first release wrote them. Every later release must read them, so never edit this file.
CREATE TABLE flake_lease (
    layout varchar(1024) NOT NULL,
    worker bigint NOT NULL,
    format_version int NOT NULL,
    revision bigint NOT NULL,
    owner_token varchar(64),
    expires_ms bigint NOT NULL,
    bound_ms bigint NOT NULL,
    inherited_ms bigint NOT NULL,
    PRIMARY KEY (layout, worker)
) /*M! CHARACTER SET ascii COLLATE ascii_nopad_bin */;
CREATE TABLE flake_lease_format (
    format_name varchar(64) NOT NULL,
    format_version int NOT NULL,
    layout varchar(1024) NOT NULL,
    PRIMARY KEY (format_name)
) /*M! CHARACTER SET ascii COLLATE ascii_nopad_bin */;
INSERT INTO flake_lease_format VALUES ('snowflake', 1, 'time:41,worker:10,sequence:12@1288834974657/1000000');
INSERT INTO flake_lease VALUES
    ('time:41,worker:10,sequence:12@1288834974657/1000000', 1023, 1, 4, 'held', 4102444800000, 4102444800000, 1700000000001),
    ('time:41,worker:10,sequence:12@1288834974657/1000000', 1022, 1, 2, NULL, 0, 1700000000002, 0),
    ('time:41,worker:10,sequence:12@1288834974657/1000000', 1021, 1, 9, 'crashed', 1700000030000, 1700000030003, 1700000000000),
    ('time:41,worker:10,sequence:12@1288834974657/1000000', 7, 1, 1, 'sql:8251b975970e5663f4a0b50a7ad29340', 9223372036854775807, 9223372036854775807, 0);
