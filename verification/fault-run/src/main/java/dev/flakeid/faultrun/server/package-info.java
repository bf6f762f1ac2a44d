/** Real database servers on loopback, with replication that can be cut. */
@NullMarked
package dev.flakeid.faultrun.server;

import org.jspecify.annotations.NullMarked;
