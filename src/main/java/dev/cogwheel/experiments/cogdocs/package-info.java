/** Reading experiments, prompts and tasks from {@code *.cog.md} files, in a folder or in Git. */
@NullMarked
package dev.cogwheel.experiments.cogdocs;

import org.jspecify.annotations.NullMarked;
