-- A PostgreSQL database whose online run has been swapped, with its journal in format 2.
CREATE FUNCTION public.flake_sync_16445() RETURNS trigger
    LANGUAGE plpgsql
    AS $$BEGIN
    IF NEW."id" > 2147483647 THEN RAISE EXCEPTION USING ERRCODE = 'numeric_value_out_of_range', MESSAGE = 'public.post.id takes only IDs that fit its old type, integer, until OnlineMigrator.enable()'; END IF;
    NEW.flake_old_1 := NEW."id";
    RETURN NEW;
END$$;
CREATE FUNCTION public.flake_sync_16453() RETURNS trigger
    LANGUAGE plpgsql
    AS $$BEGIN
    IF NEW."post_id" > 2147483647 THEN RAISE EXCEPTION USING ERRCODE = 'numeric_value_out_of_range', MESSAGE = 'public.reply.post_id takes only IDs that fit its old type, integer, until OnlineMigrator.enable()'; END IF;
    NEW.flake_old_2 := NEW."post_id";
    RETURN NEW;
END$$;
CREATE TABLE public.flake_key_phase (
    table_name character varying(256) NOT NULL,
    column_name character varying(256) NOT NULL,
    format_version integer NOT NULL,
    phase character varying(32) NOT NULL,
    sequence_schema character varying(256),
    sequence_name character varying(256),
    sequence_increment bigint,
    pending_type character varying(32),
    carrier_schema character varying(256)
);
CREATE TABLE public.flake_migration (
    run integer NOT NULL,
    format_version integer NOT NULL,
    state character varying(32) NOT NULL,
    route character varying(16) NOT NULL,
    selection text NOT NULL,
    steps_done integer NOT NULL,
    steps integer NOT NULL,
    started character varying(40) NOT NULL
);
CREATE TABLE public.flake_migration_entry (
    run integer NOT NULL,
    entry integer NOT NULL,
    kind character varying(32) NOT NULL,
    content text NOT NULL
);
CREATE TABLE public.post (
    flake_old_1 integer NOT NULL,
    title text,
    id bigint NOT NULL,
    CONSTRAINT "~flake_agree" CHECK (((id IS NOT NULL) AND (NOT (id IS DISTINCT FROM flake_old_1))))
);
CREATE SEQUENCE public.post_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.post_id_seq OWNED BY public.post.id;
CREATE TABLE public.reply (
    flake_old_2 integer NOT NULL,
    body text,
    post_id bigint NOT NULL,
    CONSTRAINT "~flake_agree" CHECK (((post_id IS NOT NULL) AND (NOT (post_id IS DISTINCT FROM flake_old_2))))
);
ALTER TABLE ONLY public.post ALTER COLUMN id SET DEFAULT nextval('public.post_id_seq'::regclass);
INSERT INTO public.flake_key_phase VALUES
	('post', 'id', 1, 'sequence', 'public', 'post_id_seq', 1, 'bigint', NULL),
	('reply', 'post_id', 1, 'reference', NULL, NULL, NULL, 'bigint', NULL);
INSERT INTO public.flake_migration VALUES
	(1, 2, 'SWAPPED', 'BIGINT', 'post', 14, 14, '2026-12-24T19:58:48.041407833Z');
INSERT INTO public.flake_migration_entry VALUES
	(1, 0, 'request', '5:false1:14:post1:01:0'),
	(1, 1, 'member', '6:public4:post2:id'),
	(1, 2, 'member', '6:public5:reply7:post_id'),
	(1, 3, 'shadowed', '6:public4:post'),
	(1, 4, 'shadowed', '6:public5:reply'),
	(1, 5, 'touched', '6:public4:post'),
	(1, 6, 'touched', '6:public5:reply'),
	(1, 7, 'fact', '11:public.post17:column id default39:nextval(''public.post_id_seq''::regclass)'),
	(1, 8, 'fact', '11:public.post20:column id properties17:present, not null'),
	(1, 9, 'fact', '11:public.post14:column id type7:integer'),
	(1, 10, 'fact', '11:public.post23:column title properties7:present'),
	(1, 11, 'fact', '11:public.post17:column title type4:text'),
	(1, 12, 'fact', '11:public.post31:constraint post_pkey definition16:PRIMARY KEY (id)'),
	(1, 13, 'fact', '11:public.post6:grants124:postgres DELETE, postgres INSERT, postgres REFERENCES, postgres SELECT, postgres TRIGGER, postgres TRUNCATE, postgres UPDATE'),
	(1, 14, 'fact', '11:public.post26:index post_pkey definition61:CREATE UNIQUE INDEX post_pkey ON public.post USING btree (id)'),
	(1, 15, 'fact', '11:public.post5:owner8:postgres'),
	(1, 16, 'fact', '11:public.post10:properties115:relkind=r, relpersistence=p, relrowsecurity=f, relforcerowsecurity=f, relreplident=d, relispopulated=t, method=heap'),
	(1, 17, 'fact', '12:public.reply22:column body properties7:present'),
	(1, 18, 'fact', '12:public.reply16:column body type4:text'),
	(1, 19, 'fact', '12:public.reply25:column post_id properties17:present, not null'),
	(1, 20, 'fact', '12:public.reply19:column post_id type7:integer'),
	(1, 21, 'fact', '12:public.reply40:constraint reply_post_id_fkey definition48:FOREIGN KEY (post_id) REFERENCES public.post(id)'),
	(1, 22, 'fact', '12:public.reply6:grants124:postgres DELETE, postgres INSERT, postgres REFERENCES, postgres SELECT, postgres TRIGGER, postgres TRUNCATE, postgres UPDATE'),
	(1, 23, 'fact', '12:public.reply5:owner8:postgres'),
	(1, 24, 'fact', '12:public.reply10:properties115:relkind=r, relpersistence=p, relrowsecurity=f, relforcerowsecurity=f, relreplident=d, relispopulated=t, method=heap'),
	(1, 25, 'may-change', '18:public.post_id_seq5:width'),
	(1, 26, 'may-change', '11:public.post14:column id type'),
	(1, 27, 'may-change', '11:public.post17:column id default'),
	(1, 28, 'may-change', '11:public.post18:column id identity'),
	(1, 29, 'may-change', '12:public.reply19:column post_id type'),
	(1, 30, 'ceiling', '6:public4:post2:id19:2135827481339363328'),
	(1, 31, 'replaces-sequences', '5:false'),
	(1, 32, 'clean-up', '9:EXCLUSIVE23:Drop the shadow columns1:215:"public"."post"16:"public"."reply"1:02:1284:ALTER TABLE IF EXISTS "public"."reply" DROP CONSTRAINT IF EXISTS "~flake_twin_16458"46:DROP INDEX IF EXISTS "public".flake_twin_1645155:DROP TRIGGER IF EXISTS "~flake_sync" ON "public"."post"51:DROP FUNCTION IF EXISTS "public".flake_sync_16445()68:ALTER TABLE "public"."post" DROP CONSTRAINT IF EXISTS "~flake_agree"56:DROP TRIGGER IF EXISTS "~flake_sync" ON "public"."reply"51:DROP FUNCTION IF EXISTS "public".flake_sync_16453()69:ALTER TABLE "public"."reply" DROP CONSTRAINT IF EXISTS "~flake_agree"865:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_new_1'''') AND NOT (deptype = ''''i'''' OR deptype = ''''a'''' AND classid = ''''pg_attrdef''''::regclass)
        AND refobjid IN (SELECT ''''"public"."post"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."post"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''61:ALTER TABLE "public"."post" DROP COLUMN IF EXISTS flake_new_1867:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_new_2'''') AND NOT (deptype = ''''i'''' OR deptype = ''''a'''' AND classid = ''''pg_attrdef''''::regclass)
        AND refobjid IN (SELECT ''''"public"."reply"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."reply"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''62:ALTER TABLE "public"."reply" DROP COLUMN IF EXISTS flake_new_2'),
	(1, 33, 'enable', '9:EXCLUSIVE14:Turn flakes on1:215:"public"."post"16:"public"."reply"1:01:955:DROP TRIGGER IF EXISTS "~flake_sync" ON "public"."post"51:DROP FUNCTION IF EXISTS "public".flake_sync_16445()68:ALTER TABLE "public"."post" DROP CONSTRAINT IF EXISTS "~flake_agree"76:ALTER TABLE IF EXISTS "public"."post" ALTER COLUMN flake_old_1 DROP NOT NULL56:DROP TRIGGER IF EXISTS "~flake_sync" ON "public"."reply"51:DROP FUNCTION IF EXISTS "public".flake_sync_16453()69:ALTER TABLE "public"."reply" DROP CONSTRAINT IF EXISTS "~flake_agree"77:ALTER TABLE IF EXISTS "public"."reply" ALTER COLUMN flake_old_2 DROP NOT NULL441:INSERT INTO "public".flake_key_phase (table_name, column_name, format_version, phase, sequence_schema, sequence_name, sequence_increment) VALUES (''post'', ''id'', 1, ''flakes'', NULL, NULL, NULL) ON CONFLICT (table_name, column_name) DO UPDATE SET format_version = excluded.format_version, phase = excluded.phase, sequence_schema = excluded.sequence_schema, sequence_name = excluded.sequence_name, sequence_increment = excluded.sequence_increment'),
	(1, 34, 'finish', '9:EXCLUSIVE35:Drop the old columns of public.post1:115:"public"."post"1:01:2865:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_old_1'''') AND NOT (deptype = ''''i'''' OR deptype = ''''a'''' AND classid = ''''pg_attrdef''''::regclass)
        AND refobjid IN (SELECT ''''"public"."post"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."post"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''61:ALTER TABLE "public"."post" DROP COLUMN IF EXISTS flake_old_1'),
	(1, 35, 'finish', '9:EXCLUSIVE36:Drop the old columns of public.reply1:116:"public"."reply"1:01:2867:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_old_2'''') AND NOT (deptype = ''''i'''' OR deptype = ''''a'''' AND classid = ''''pg_attrdef''''::regclass)
        AND refobjid IN (SELECT ''''"public"."reply"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."reply"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''62:ALTER TABLE "public"."reply" DROP COLUMN IF EXISTS flake_old_2'),
	(1, 36, 'finish', '9:EXCLUSIVE24:Widen public.post_id_seq1:01:01:147:ALTER SEQUENCE "public"."post_id_seq" AS bigint'),
	(1, 37, 'finish', '10:BACKGROUND38:Record that the migration has finished1:01:01:4109:DELETE FROM "public".flake_key_phase WHERE table_name = ''post'' AND column_name = ''id'' AND phase = ''reference''127:UPDATE "public".flake_key_phase SET pending_type = NULL, carrier_schema = NULL WHERE table_name = ''post'' AND column_name = ''id''115:DELETE FROM "public".flake_key_phase WHERE table_name = ''reply'' AND column_name = ''post_id'' AND phase = ''reference''133:UPDATE "public".flake_key_phase SET pending_type = NULL, carrier_schema = NULL WHERE table_name = ''reply'' AND column_name = ''post_id'''),
	(1, 38, 'run', '9:EXCLUSIVE33:Add shadow columns to public.post1:115:"public"."post"1:01:557:ALTER TABLE "public"."post" ADD COLUMN flake_new_1 bigint151:CREATE OR REPLACE FUNCTION "public".flake_sync_16445() RETURNS trigger LANGUAGE plpgsql AS ''BEGIN
    NEW.flake_new_1 := NEW."id";
    RETURN NEW;
END''178:CREATE TRIGGER "~flake_sync" BEFORE INSERT OR UPDATE ON "public"."post" FOR EACH ROW WHEN (NEW.flake_new_1 IS DISTINCT FROM NEW."id") EXECUTE FUNCTION "public".flake_sync_16445()63:ALTER TABLE "public"."post" ENABLE ALWAYS TRIGGER "~flake_sync"141:ALTER TABLE "public"."post" ADD CONSTRAINT "~flake_agree" CHECK (flake_new_1 IS NOT NULL AND flake_new_1 IS NOT DISTINCT FROM "id") NOT VALID'),
	(1, 39, 'run', '9:EXCLUSIVE34:Add shadow columns to public.reply1:116:"public"."reply"1:01:558:ALTER TABLE "public"."reply" ADD COLUMN flake_new_2 bigint156:CREATE OR REPLACE FUNCTION "public".flake_sync_16453() RETURNS trigger LANGUAGE plpgsql AS ''BEGIN
    NEW.flake_new_2 := NEW."post_id";
    RETURN NEW;
END''184:CREATE TRIGGER "~flake_sync" BEFORE INSERT OR UPDATE ON "public"."reply" FOR EACH ROW WHEN (NEW.flake_new_2 IS DISTINCT FROM NEW."post_id") EXECUTE FUNCTION "public".flake_sync_16453()64:ALTER TABLE "public"."reply" ENABLE ALWAYS TRIGGER "~flake_sync"147:ALTER TABLE "public"."reply" ADD CONSTRAINT "~flake_agree" CHECK (flake_new_2 IS NOT NULL AND flake_new_2 IS NOT DISTINCT FROM "post_id") NOT VALID'),
	(1, 40, 'run', '8:BACKFILL16:Fill public.post1:115:"public"."post"1:01:194:UPDATE "public"."post" SET flake_new_1 = "id" WHERE (flake_new_1 IS NULL AND "id" IS NOT NULL)'),
	(1, 41, 'run', '8:BACKFILL17:Fill public.reply1:116:"public"."reply"1:01:1105:UPDATE "public"."reply" SET flake_new_2 = "post_id" WHERE (flake_new_2 IS NULL AND "post_id" IS NOT NULL)'),
	(1, 42, 'run', '7:OUTWAIT27:Wait for older transactions1:01:01:0'),
	(1, 43, 'run', '10:BACKGROUND38:Compare old and new IDs in public.post1:01:01:162:ALTER TABLE "public"."post" VALIDATE CONSTRAINT "~flake_agree"'),
	(1, 44, 'run', '10:BACKGROUND39:Compare old and new IDs in public.reply1:01:01:163:ALTER TABLE "public"."reply" VALIDATE CONSTRAINT "~flake_agree"'),
	(1, 45, 'run', '5:INDEX38:Build a copy of index public.post_pkey1:125:"public".flake_twin_164511:01:327:SET default_tablespace = ''''94:CREATE UNIQUE INDEX CONCURRENTLY flake_twin_16451 ON "public"."post" USING btree (flake_new_1)27:SET default_tablespace = '''''),
	(1, 46, 'run', '10:BACKGROUND19:Analyze public.post1:01:01:123:ANALYZE "public"."post"'),
	(1, 47, 'run', '10:BACKGROUND20:Analyze public.reply1:01:01:124:ANALYZE "public"."reply"'),
	(1, 48, 'run', '9:EXCLUSIVE57:Add a copy of foreign key public.reply.reply_post_id_fkey1:216:"public"."reply"15:"public"."post"1:01:2135:ALTER TABLE "public"."reply" ADD CONSTRAINT "~flake_twin_16458" FOREIGN KEY (flake_new_2) REFERENCES public.post(flake_new_1) NOT VALID395:DO ''DECLARE t record;
BEGIN
    FOR t IN SELECT tgname, tgrelid::regclass AS home FROM pg_trigger JOIN pg_constraint k ON k.oid = tgconstraint
        WHERE conrelid = ''''"public"."reply"''''::regclass AND conname = ''''~flake_twin_16458''''
    LOOP
        EXECUTE format(''''ALTER TRIGGER %I ON %s RENAME TO %I'''', t.tgname, t.home, regexp_replace(t.tgname, ''''(?=[0-9]+$)'''', ''''~''''));
    END LOOP;
END'''),
	(1, 49, 'run', '10:BACKGROUND64:Validate the copy of foreign key public.reply.reply_post_id_fkey1:01:01:168:ALTER TABLE "public"."reply" VALIDATE CONSTRAINT "~flake_twin_16458"'),
	(1, 50, 'run', '4:SWAP16:Swap the columns1:215:"public"."post"16:"public"."reply"1:02:1965:ALTER TABLE "public"."reply" DROP CONSTRAINT "reply_post_id_fkey"55:ALTER TABLE "public"."post" DROP CONSTRAINT "post_pkey"63:ALTER TABLE ONLY "public"."post" ALTER COLUMN "id" DROP DEFAULT61:ALTER TABLE "public"."post" RENAME COLUMN "id" TO flake_old_161:ALTER TABLE "public"."post" RENAME COLUMN flake_new_1 TO "id"96:ALTER TABLE ONLY "public"."post" ALTER COLUMN "id" SET DEFAULT nextval(''"public"."post_id_seq"'')58:ALTER TABLE "public"."post" ALTER COLUMN "id" SET NOT NULL364:CREATE OR REPLACE FUNCTION "public".flake_sync_16445() RETURNS trigger LANGUAGE plpgsql AS ''BEGIN
    IF NEW."id" > 2147483647 THEN RAISE EXCEPTION USING ERRCODE = ''''numeric_value_out_of_range'''', MESSAGE = ''''public.post.id takes only IDs that fit its old type, integer, until OnlineMigrator.enable()''''; END IF;
    NEW.flake_old_1 := NEW."id";
    RETURN NEW;
END''872:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_old_1'''') AND NOT (classid = ''''pg_class''''::regclass AND objid IN (SELECT seqrelid FROM pg_sequence))
        AND refobjid IN (SELECT ''''"public"."post"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."post"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''67:ALTER TABLE "public"."reply" RENAME COLUMN "post_id" TO flake_old_267:ALTER TABLE "public"."reply" RENAME COLUMN flake_new_2 TO "post_id"64:ALTER TABLE "public"."reply" ALTER COLUMN "post_id" SET NOT NULL380:CREATE OR REPLACE FUNCTION "public".flake_sync_16453() RETURNS trigger LANGUAGE plpgsql AS ''BEGIN
    IF NEW."post_id" > 2147483647 THEN RAISE EXCEPTION USING ERRCODE = ''''numeric_value_out_of_range'''', MESSAGE = ''''public.reply.post_id takes only IDs that fit its old type, integer, until OnlineMigrator.enable()''''; END IF;
    NEW.flake_old_2 := NEW."post_id";
    RETURN NEW;
END''874:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_old_2'''') AND NOT (classid = ''''pg_class''''::regclass AND objid IN (SELECT seqrelid FROM pg_sequence))
        AND refobjid IN (SELECT ''''"public"."reply"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."reply"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''71:ALTER TABLE "public".flake_twin_16451 RENAME COLUMN flake_new_1 TO "id"95:ALTER TABLE "public"."post" ADD CONSTRAINT "post_pkey" PRIMARY KEY USING INDEX flake_twin_16451384:DO ''DECLARE t record;
BEGIN
    FOR t IN SELECT tgname, tgrelid::regclass AS home FROM pg_trigger JOIN pg_constraint k ON k.oid = tgconstraint
        WHERE conrelid = ''''"public"."reply"''''::regclass AND conname = ''''~flake_twin_16458''''
    LOOP
        EXECUTE format(''''ALTER TRIGGER %I ON %s RENAME TO %I'''', t.tgname, t.home, regexp_replace(t.tgname, ''''~'''', ''''''''));
    END LOOP;
END''90:ALTER TABLE "public"."reply" RENAME CONSTRAINT "~flake_twin_16458" TO "reply_post_id_fkey"730:DO ''DECLARE r record;
BEGIN
    FOR r IN SELECT p.oid::regprocedure AS signature, prosecdef FROM pg_proc p JOIN pg_language l ON l.oid = prolang
        WHERE lanname = ''''plpgsql'''' AND pg_has_role(proowner, ''''USAGE'''') AND has_schema_privilege(pronamespace, ''''USAGE'''')
            AND NOT pg_is_other_temp_schema(pronamespace) AND NOT EXISTS (SELECT FROM pg_depend e WHERE e.classid = ''''pg_proc''''::regclass AND e.objid = p.oid AND e.deptype = ''''e'''')
            AND EXISTS (SELECT FROM unnest(ARRAY[''''id'''', ''''post_id'''']) word WHERE strpos(lower(prosrc), lower(word)) > 0)
    LOOP
        EXECUTE format(''''ALTER ROUTINE %s SECURITY %s'''', r.signature, CASE WHEN r.prosecdef THEN ''''DEFINER'''' ELSE ''''INVOKER'''' END);
    END LOOP;
END'''),
	(1, 51, 'run', '9:EXCLUSIVE32:Give public.post.id its sequence1:01:01:163:ALTER SEQUENCE public.post_id_seq OWNED BY "public"."post"."id"'),
	(1, 52, 'swap-back', '5:INDEX38:Build a copy of index public.post_pkey1:125:"public".flake_twin_164511:01:327:SET default_tablespace = ''''94:CREATE UNIQUE INDEX CONCURRENTLY flake_twin_16451 ON "public"."post" USING btree (flake_old_1)27:SET default_tablespace = '''''),
	(1, 53, 'swap-back', '10:BACKGROUND19:Analyze public.post1:01:01:123:ANALYZE "public"."post"'),
	(1, 54, 'swap-back', '10:BACKGROUND20:Analyze public.reply1:01:01:124:ANALYZE "public"."reply"'),
	(1, 55, 'swap-back', '9:EXCLUSIVE57:Add a copy of foreign key public.reply.reply_post_id_fkey1:216:"public"."reply"15:"public"."post"1:01:2135:ALTER TABLE "public"."reply" ADD CONSTRAINT "~flake_twin_16458" FOREIGN KEY (flake_old_2) REFERENCES public.post(flake_old_1) NOT VALID395:DO ''DECLARE t record;
BEGIN
    FOR t IN SELECT tgname, tgrelid::regclass AS home FROM pg_trigger JOIN pg_constraint k ON k.oid = tgconstraint
        WHERE conrelid = ''''"public"."reply"''''::regclass AND conname = ''''~flake_twin_16458''''
    LOOP
        EXECUTE format(''''ALTER TRIGGER %I ON %s RENAME TO %I'''', t.tgname, t.home, regexp_replace(t.tgname, ''''(?=[0-9]+$)'''', ''''~''''));
    END LOOP;
END'''),
	(1, 56, 'swap-back', '10:BACKGROUND64:Validate the copy of foreign key public.reply.reply_post_id_fkey1:01:01:168:ALTER TABLE "public"."reply" VALIDATE CONSTRAINT "~flake_twin_16458"'),
	(1, 57, 'swap-back', '4:SWAP21:Swap the columns back1:215:"public"."post"16:"public"."reply"1:02:1765:ALTER TABLE "public"."reply" DROP CONSTRAINT "reply_post_id_fkey"55:ALTER TABLE "public"."post" DROP CONSTRAINT "post_pkey"63:ALTER TABLE ONLY "public"."post" ALTER COLUMN "id" DROP DEFAULT61:ALTER TABLE "public"."post" RENAME COLUMN "id" TO flake_new_161:ALTER TABLE "public"."post" RENAME COLUMN flake_old_1 TO "id"102:ALTER TABLE ONLY "public"."post" ALTER COLUMN "id" SET DEFAULT nextval(''public.post_id_seq''::regclass)151:CREATE OR REPLACE FUNCTION "public".flake_sync_16445() RETURNS trigger LANGUAGE plpgsql AS ''BEGIN
    NEW.flake_new_1 := NEW."id";
    RETURN NEW;
END''872:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_new_1'''') AND NOT (classid = ''''pg_class''''::regclass AND objid IN (SELECT seqrelid FROM pg_sequence))
        AND refobjid IN (SELECT ''''"public"."post"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."post"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''67:ALTER TABLE "public"."reply" RENAME COLUMN "post_id" TO flake_new_267:ALTER TABLE "public"."reply" RENAME COLUMN flake_old_2 TO "post_id"156:CREATE OR REPLACE FUNCTION "public".flake_sync_16453() RETURNS trigger LANGUAGE plpgsql AS ''BEGIN
    NEW.flake_new_2 := NEW."post_id";
    RETURN NEW;
END''874:DO ''DECLARE users text := (
    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), '''', '''')
    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    WHERE refclassid = ''''pg_class''''::regclass AND attname IN (''''flake_new_2'''') AND NOT (classid = ''''pg_class''''::regclass AND objid IN (SELECT seqrelid FROM pg_sequence))
        AND refobjid IN (SELECT ''''"public"."reply"''''::regclass UNION SELECT relid FROM pg_partition_tree(''''"public"."reply"''''))
        AND NOT (classid = ''''pg_constraint''''::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = ''''n'''')
        AND pg_describe_object(classid, objid, objsubid) !~ ''''~flake_(sync|agree)'''');
BEGIN
    IF users IS NOT NULL THEN
        RAISE EXCEPTION ''''A column that is to go is used by %, which the plan did not have. Drop that first'''', users;
    END IF;
END''71:ALTER TABLE "public".flake_twin_16451 RENAME COLUMN flake_old_1 TO "id"95:ALTER TABLE "public"."post" ADD CONSTRAINT "post_pkey" PRIMARY KEY USING INDEX flake_twin_16451384:DO ''DECLARE t record;
BEGIN
    FOR t IN SELECT tgname, tgrelid::regclass AS home FROM pg_trigger JOIN pg_constraint k ON k.oid = tgconstraint
        WHERE conrelid = ''''"public"."reply"''''::regclass AND conname = ''''~flake_twin_16458''''
    LOOP
        EXECUTE format(''''ALTER TRIGGER %I ON %s RENAME TO %I'''', t.tgname, t.home, regexp_replace(t.tgname, ''''~'''', ''''''''));
    END LOOP;
END''90:ALTER TABLE "public"."reply" RENAME CONSTRAINT "~flake_twin_16458" TO "reply_post_id_fkey"730:DO ''DECLARE r record;
BEGIN
    FOR r IN SELECT p.oid::regprocedure AS signature, prosecdef FROM pg_proc p JOIN pg_language l ON l.oid = prolang
        WHERE lanname = ''''plpgsql'''' AND pg_has_role(proowner, ''''USAGE'''') AND has_schema_privilege(pronamespace, ''''USAGE'''')
            AND NOT pg_is_other_temp_schema(pronamespace) AND NOT EXISTS (SELECT FROM pg_depend e WHERE e.classid = ''''pg_proc''''::regclass AND e.objid = p.oid AND e.deptype = ''''e'''')
            AND EXISTS (SELECT FROM unnest(ARRAY[''''id'''', ''''post_id'''']) word WHERE strpos(lower(prosrc), lower(word)) > 0)
    LOOP
        EXECUTE format(''''ALTER ROUTINE %s SECURITY %s'''', r.signature, CASE WHEN r.prosecdef THEN ''''DEFINER'''' ELSE ''''INVOKER'''' END);
    END LOOP;
END'''),
	(1, 58, 'swap-back', '9:EXCLUSIVE32:Give public.post.id its sequence1:01:01:163:ALTER SEQUENCE public.post_id_seq OWNED BY "public"."post"."id"'),
	(1, 59, 'end', '2:59'),
	(1, -1, 'cursor', '16453 1 1');
INSERT INTO public.post VALUES
	(1, 'a', 1),
	(2, 'b', 2);
INSERT INTO public.reply VALUES
	(2, 'x', 2);
SELECT pg_catalog.setval('public.post_id_seq', 2, true);
ALTER TABLE ONLY public.flake_key_phase
    ADD CONSTRAINT flake_key_phase_pkey PRIMARY KEY (table_name, column_name);
ALTER TABLE ONLY public.flake_migration_entry
    ADD CONSTRAINT flake_migration_entry_pkey PRIMARY KEY (run, entry);
ALTER TABLE ONLY public.flake_migration
    ADD CONSTRAINT flake_migration_pkey PRIMARY KEY (run);
ALTER TABLE ONLY public.post
    ADD CONSTRAINT post_pkey PRIMARY KEY (id);
CREATE TRIGGER "~flake_sync" BEFORE INSERT OR UPDATE ON public.post FOR EACH ROW WHEN ((new.id IS DISTINCT FROM new.flake_old_1)) EXECUTE FUNCTION public.flake_sync_16445();
ALTER TABLE public.post ENABLE ALWAYS TRIGGER "~flake_sync";
CREATE TRIGGER "~flake_sync" BEFORE INSERT OR UPDATE ON public.reply FOR EACH ROW WHEN ((new.post_id IS DISTINCT FROM new.flake_old_2)) EXECUTE FUNCTION public.flake_sync_16453();
ALTER TABLE public.reply ENABLE ALWAYS TRIGGER "~flake_sync";
ALTER TABLE ONLY public.reply
    ADD CONSTRAINT reply_post_id_fkey FOREIGN KEY (post_id) REFERENCES public.post(id);
