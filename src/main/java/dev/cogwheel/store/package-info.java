/** State that is too big for status, kept in ConfigMaps that its resource owns. */
@NullMarked
package dev.cogwheel.store;

import org.jspecify.annotations.NullMarked;
