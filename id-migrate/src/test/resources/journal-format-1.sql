-- An H2 database whose run stopped at a faulty replacement, with its journal in format 1.
CREATE SEQUENCE "PUBLIC"."POST_ID_SEQ" START WITH 3;
CREATE MEMORY TABLE "PUBLIC"."POST"(
    "ID" UUID DEFAULT CAST(X'0000000000000000' || CAST(CAST(NEXT VALUE FOR "PUBLIC"."POST_ID_SEQ" AS BIGINT) AS BINARY(8)) AS UUID) NOT NULL,
    "TITLE" CHARACTER VARYING(20)
);
ALTER TABLE "PUBLIC"."POST" ADD CONSTRAINT "PUBLIC"."CONSTRAINT_2" PRIMARY KEY("ID");
INSERT INTO "PUBLIC"."POST" VALUES
(UUID '00000000-0000-0000-0000-000000000001', 'one'),
(UUID '00000000-0000-0000-0000-000000000002', U&'caf\00e9');
CREATE MEMORY TABLE "PUBLIC"."NOTE"(
    "POST_ID" UUID
);
INSERT INTO "PUBLIC"."NOTE" VALUES
(UUID '00000000-0000-0000-0000-000000000002');
CREATE FORCE VIEW "PUBLIC"."OPENING"("TITLE") AS
SELECT
    NULL
WHERE SIGNAL('55000', 'A migration is unfinished') IS NULL;
CREATE FORCE VIEW "PUBLIC"."ODD"("TITLE") AS
SELECT
    NULL
WHERE SIGNAL('55000', 'A migration is unfinished') IS NULL;
CREATE CACHED TABLE "PUBLIC"."FLAKE_MIGRATION_ENTRY"(
    "RUN" INTEGER NOT NULL,
    "ENTRY" INTEGER NOT NULL,
    "KIND" CHARACTER VARYING(32) NOT NULL,
    "CONTENT" CHARACTER VARYING NOT NULL
);
ALTER TABLE "PUBLIC"."FLAKE_MIGRATION_ENTRY" ADD CONSTRAINT "PUBLIC"."CONSTRAINT_9" PRIMARY KEY("RUN", "ENTRY");
INSERT INTO "PUBLIC"."FLAKE_MIGRATION_ENTRY" VALUES
(1, 0, 'step', U&'27:Suspend view PUBLIC.OPENING1:1125:CREATE OR REPLACE VIEW "PUBLIC"."OPENING" ("TITLE") AS\000aSELECT NULL WHERE SIGNAL(''55000'', ''A migration is unfinished'') IS NULL0:5:false'),
(1, 1, 'step', U&'23:Suspend view PUBLIC.ODD1:1121:CREATE OR REPLACE VIEW "PUBLIC"."ODD" ("TITLE") AS\000aSELECT NULL WHERE SIGNAL(''55000'', ''A migration is unfinished'') IS NULL0:5:false'),
(1, 2, 'step', '36:Drop foreign key PUBLIC.NOTE.OF_POST1:163:ALTER TABLE "PUBLIC"."NOTE" DROP CONSTRAINT IF EXISTS "OF_POST"0:5:false'),
(1, 3, 'step', '27:Convert PUBLIC.NOTE.POST_ID1:1157:ALTER TABLE "PUBLIC"."NOTE" ALTER COLUMN "POST_ID" SET DATA TYPE UUID USING CAST(X''0000000000000000'' || CAST(CAST("POST_ID" AS BIGINT) AS BINARY(8)) AS UUID)176:SELECT 1 FROM information_schema.columns WHERE table_schema = ''PUBLIC'' AND table_name = ''NOTE'' AND column_name = ''POST_ID'' AND upper(data_type) = ''UUID'' AND domain_name IS NULL5:false'),
(1, 4, 'step', '36:Create a sequence for PUBLIC.POST.ID1:1315:EXECUTE IMMEDIATE ''CREATE SEQUENCE IF NOT EXISTS "PUBLIC"."POST_ID_SEQ" INCREMENT BY 1 START WITH '' || (SELECT greatest(coalesce(max("ID"), 0) + 1, coalesce((SELECT identity_base FROM information_schema.columns WHERE table_schema = ''PUBLIC'' AND table_name = ''POST'' AND column_name = ''ID''), 1)) FROM "PUBLIC"."POST")0:5:false'),
(1, 5, 'step', '35:Drop the identity of PUBLIC.POST.ID1:159:ALTER TABLE "PUBLIC"."POST" ALTER COLUMN "ID" DROP IDENTITY0:5:false'),
(1, 6, 'step', '22:Convert PUBLIC.POST.ID1:1147:ALTER TABLE "PUBLIC"."POST" ALTER COLUMN "ID" SET DATA TYPE UUID USING CAST(X''0000000000000000'' || CAST(CAST("ID" AS BIGINT) AS BINARY(8)) AS UUID)171:SELECT 1 FROM information_schema.columns WHERE table_schema = ''PUBLIC'' AND table_name = ''POST'' AND column_name = ''ID'' AND upper(data_type) = ''UUID'' AND domain_name IS NULL5:false'),
(1, 7, 'step', '33:Set the default of PUBLIC.POST.ID1:1167:ALTER TABLE "PUBLIC"."POST" ALTER COLUMN "ID" SET DEFAULT CAST(X''0000000000000000'' || CAST(CAST(NEXT VALUE FOR "PUBLIC"."POST_ID_SEQ" AS BIGINT) AS BINARY(8)) AS UUID)0:5:false'),
(1, 8, 'step', '35:Add foreign key PUBLIC.NOTE.OF_POST1:1156:ALTER TABLE "PUBLIC"."NOTE" ADD CONSTRAINT "OF_POST" FOREIGN KEY ("POST_ID") REFERENCES "PUBLIC"."POST" ("ID") ON DELETE CASCADE ON UPDATE NO ACTION NOCHECK172:SELECT 1 FROM information_schema.table_constraints WHERE table_schema = ''PUBLIC'' AND table_name = ''NOTE'' AND constraint_name = ''OF_POST'' AND constraint_type = ''FOREIGN KEY''5:false'),
(1, 9, 'step', U&'23:Restore view PUBLIC.ODD1:173:CREATE OR REPLACE VIEW "PUBLIC"."ODD" ("TITLE") AS\000aSELECT title FROM pots0:5:false'),
(1, 10, 'step', U&'27:Restore view PUBLIC.OPENING1:1151:CREATE OR REPLACE VIEW "PUBLIC"."OPENING" ("TITLE") AS\000aSELECT\000a    "TITLE"\000aFROM "PUBLIC"."POST"\000aWHERE "ID" = UUID ''00000000-0000-0000-0000-000000000001''0:5:false'),
(1, 11, 'step', '18:Analyze the tables1:229:ANALYZE TABLE "PUBLIC"."NOTE"29:ANALYZE TABLE "PUBLIC"."POST"0:5:false'),
(1, 12, 'step', U&'25:Record that flakes are on1:2399:CREATE TABLE IF NOT EXISTS "PUBLIC".flake_key_phase (\000a    table_name varchar(256) NOT NULL,\000a    column_name varchar(256) NOT NULL,\000a    format_version int NOT NULL,\000a    phase varchar(32) NOT NULL,\000a    sequence_schema varchar(256),\000a    sequence_name varchar(256),\000a    sequence_increment bigint,\000a    pending_type varchar(32),\000a    carrier_schema varchar(256),\000a    PRIMARY KEY (table_name, column_name)\000a)219:MERGE INTO "PUBLIC".flake_key_phase (table_name, column_name, format_version, phase, sequence_schema, sequence_name, sequence_increment) KEY (table_name, column_name) VALUES (''POST'', ''ID'', 1, ''flakes'', NULL, NULL, NULL)0:5:false'),
(1, 13, 'decided', '15:view:PUBLIC.ODD22:SELECT title FROM pots'),
(1, 14, 'schema', '6:PUBLIC'),
(1, 15, 'fact', '11:PUBLIC.NOTE23:column POST_ID identity21:default_on_null=FALSE'),
(1, 16, 'fact', '11:PUBLIC.NOTE25:column POST_ID properties52:ordinal_position=1, is_nullable=YES, is_visible=TRUE');
INSERT INTO "PUBLIC"."FLAKE_MIGRATION_ENTRY" VALUES
(1, 17, 'fact', '11:PUBLIC.NOTE19:column POST_ID type56:data_type=INTEGER, numeric_precision=32, numeric_scale=0'),
(1, 18, 'fact', '11:PUBLIC.NOTE26:constraint OF_POST columns52:column_name=POST_ID, position_in_unique_constraint=1'),
(1, 19, 'fact', '11:PUBLIC.NOTE29:constraint OF_POST properties27:constraint_type=FOREIGN KEY'),
(1, 20, 'fact', '11:PUBLIC.NOTE24:constraint OF_POST rules52:CONSTRAINT_2, on update NO ACTION, on delete CASCADE'),
(1, 21, 'fact', '11:PUBLIC.NOTE10:properties42:table_type=BASE TABLE, storage_type=MEMORY'),
(1, 22, 'fact', '10:PUBLIC.ODD21:column TITLE position1:1'),
(1, 23, 'fact', U&'10:PUBLIC.ODD10:definition62:SELECT\000a    "TITLE"\000aFROM "PUBLIC"."POST"\000aWHERE MOD("ID", 2) = 1'),
(1, 24, 'fact', '10:PUBLIC.ODD10:properties36:table_type=VIEW, storage_type=MEMORY'),
(1, 25, 'fact', '10:PUBLIC.ODD6:status5:VALID'),
(1, 26, 'fact', '14:PUBLIC.OPENING21:column TITLE position1:1'),
(1, 27, 'fact', U&'14:PUBLIC.OPENING10:definition54:SELECT\000a    "TITLE"\000aFROM "PUBLIC"."POST"\000aWHERE "ID" = 1'),
(1, 28, 'fact', '14:PUBLIC.OPENING10:properties36:table_type=VIEW, storage_type=MEMORY'),
(1, 29, 'fact', '14:PUBLIC.OPENING6:status5:VALID'),
(1, 30, 'fact', '11:PUBLIC.POST18:column ID identity75:identity_generation=BY DEFAULT, identity_increment=1, default_on_null=FALSE'),
(1, 31, 'fact', '11:PUBLIC.POST20:column ID properties51:ordinal_position=1, is_nullable=NO, is_visible=TRUE'),
(1, 32, 'fact', '11:PUBLIC.POST14:column ID type56:data_type=INTEGER, numeric_precision=32, numeric_scale=0'),
(1, 33, 'fact', '11:PUBLIC.POST21:column TITLE identity21:default_on_null=FALSE'),
(1, 34, 'fact', '11:PUBLIC.POST23:column TITLE properties52:ordinal_position=2, is_nullable=YES, is_visible=TRUE'),
(1, 35, 'fact', '11:PUBLIC.POST17:column TITLE type56:data_type=CHARACTER VARYING, character_maximum_length=20'),
(1, 36, 'fact', '11:PUBLIC.POST31:constraint CONSTRAINT_2 columns14:column_name=ID'),
(1, 37, 'fact', '11:PUBLIC.POST34:constraint CONSTRAINT_2 properties27:constraint_type=PRIMARY KEY'),
(1, 38, 'fact', '11:PUBLIC.POST10:properties42:table_type=BASE TABLE, storage_type=MEMORY'),
(1, 39, 'may-change', '10:PUBLIC.ODD10:definition'),
(1, 40, 'may-change', '11:PUBLIC.NOTE19:column POST_ID type'),
(1, 41, 'may-change', '11:PUBLIC.POST14:column ID type'),
(1, 42, 'may-change', '11:PUBLIC.POST17:column ID default'),
(1, 43, 'may-change', '11:PUBLIC.POST18:column ID identity'),
(1, 44, 'member', '6:PUBLIC4:NOTE7:POST_ID'),
(1, 45, 'member', '6:PUBLIC4:POST2:ID'),
(1, 46, 'key', '6:PUBLIC4:POST2:ID'),
(1, 47, 'rows', '6:PUBLIC4:NOTE5:false1:01:119:7376725001958006777'),
(1, 48, 'rows', '6:PUBLIC4:POST5:false1:01:219:3782207032623213664'),
(1, 49, 'rows', '6:PUBLIC7:OPENING5:false1:01:119:5171060003233444436'),
(1, 50, 'orphans', '7:OF_POST6:PUBLIC4:NOTE1:17:POST_ID6:PUBLIC4:POST1:12:ID1:0'),
(1, 51, 'counter', '6:PUBLIC4:POST2:ID1:11:3'),
(1, 52, 'note', '72:The rows of PUBLIC.ODD were not compared, as a change to it was accepted'),
(1, 53, 'end', '2:53');
CREATE CACHED TABLE "PUBLIC"."FLAKE_MIGRATION"(
    "RUN" INTEGER NOT NULL,
    "FORMAT_VERSION" INTEGER NOT NULL,
    "STATE" CHARACTER VARYING(32) NOT NULL,
    "ROUTE" CHARACTER VARYING(16) NOT NULL,
    "SELECTION" CHARACTER VARYING NOT NULL,
    "STEPS_DONE" INTEGER NOT NULL,
    "STEPS" INTEGER NOT NULL,
    "STARTED" CHARACTER VARYING(40) NOT NULL
);
ALTER TABLE "PUBLIC"."FLAKE_MIGRATION" ADD CONSTRAINT "PUBLIC"."CONSTRAINT_A" PRIMARY KEY("RUN");
INSERT INTO "PUBLIC"."FLAKE_MIGRATION" VALUES
(1, 1, 'UNFINISHED', 'UUID', 'all', 9, 13, '2026-12-21T16:23:22.908317646Z');
ALTER TABLE "PUBLIC"."NOTE" ADD CONSTRAINT "PUBLIC"."OF_POST" FOREIGN KEY("POST_ID") REFERENCES "PUBLIC"."POST"("ID") ON DELETE CASCADE NOCHECK;
