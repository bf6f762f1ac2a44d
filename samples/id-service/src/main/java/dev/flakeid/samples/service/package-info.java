/** Sonyflakes for programs in other languages, over HTTP and gRPC. */
@NullMarked
package dev.flakeid.samples.service;

import org.jspecify.annotations.NullMarked;
