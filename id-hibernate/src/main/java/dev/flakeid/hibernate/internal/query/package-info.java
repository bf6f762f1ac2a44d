/** Checks that each HQL and Criteria query hands its IDs to the database in their stored form. */
@NullMarked
package dev.flakeid.hibernate.internal.query;

import org.jspecify.annotations.NullMarked;
