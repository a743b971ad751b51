/** The loop that every kind shares: observe, plan, apply, report. */
@NullMarked
package dev.cogwheel.reconcile;

import org.jspecify.annotations.NullMarked;
