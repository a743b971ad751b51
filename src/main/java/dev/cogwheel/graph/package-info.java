/** A read-only picture of the resources and what they own or touch, made from their specs and status alone. */
@NullMarked
package dev.cogwheel.graph;

import org.jspecify.annotations.NullMarked;
