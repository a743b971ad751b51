/** A queue of keys with priorities, delays, retries and dead letters, and the dispatcher that works it off. */
@NullMarked
package dev.cogwheel.queue;

import org.jspecify.annotations.NullMarked;
