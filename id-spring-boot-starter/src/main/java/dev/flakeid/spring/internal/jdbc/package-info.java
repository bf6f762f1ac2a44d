/** Binds and reads IDs in {@code JdbcTemplate}, {@code JdbcClient} and Spring Data JDBC, and generates them for the last. */
@NullMarked
package dev.flakeid.spring.internal.jdbc;

import org.jspecify.annotations.NullMarked;
