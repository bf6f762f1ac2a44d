/** The start-up checks of annotations, filters and columns. */
@NullMarked
package dev.flakeid.hibernate.internal.check;

import org.jspecify.annotations.NullMarked;
