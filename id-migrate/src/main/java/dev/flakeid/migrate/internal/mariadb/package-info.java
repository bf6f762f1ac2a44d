/** All that is particular to MariaDB. */
@NullMarked
package dev.flakeid.migrate.internal.mariadb;

import org.jspecify.annotations.NullMarked;
