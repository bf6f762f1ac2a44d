/** Puts IDs into the links of Spring HATEOAS and Spring Data REST, and reads them from there. */
@NullMarked
package dev.flakeid.spring.internal.links;

import org.jspecify.annotations.NullMarked;
