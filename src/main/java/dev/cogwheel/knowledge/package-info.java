/** Knowledge modules: Markdown cut into chunks, ranked for a task, and handed out within a budget. */
@NullMarked
package dev.cogwheel.knowledge;

import org.jspecify.annotations.NullMarked;
