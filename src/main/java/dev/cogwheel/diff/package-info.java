/** Structural diff, patch and three-way merge of Jackson trees. */
@NullMarked
package dev.cogwheel.diff;

import org.jspecify.annotations.NullMarked;
