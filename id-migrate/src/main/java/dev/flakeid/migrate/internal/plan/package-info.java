/** Collects the findings and steps of a plan, and writes it as a report or a script. */
@NullMarked
package dev.flakeid.migrate.internal.plan;

import org.jspecify.annotations.NullMarked;
