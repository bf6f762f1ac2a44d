/**
 * Time-ordered keys for JPA entities. {@link dev.flakeid.hibernate.FlakeId} is all that most applications need;
 * {@link dev.flakeid.hibernate.IdColumn} helps with time ranges and native SQL.
 */
@NullMarked
package dev.flakeid.hibernate;

import org.jspecify.annotations.NullMarked;
