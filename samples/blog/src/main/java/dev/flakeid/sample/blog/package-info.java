/** A small blog on Spring Boot and Spring Data JPA, with flake keys. */
@NullMarked
package dev.flakeid.sample.blog;

import org.jspecify.annotations.NullMarked;
