/** What Flake ID keeps in a relational database, and the differences between the databases that it supports. */
@NullMarked
package dev.flakeid.jdbc;

import org.jspecify.annotations.NullMarked;
