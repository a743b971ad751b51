/** IssueSet: the only kind that writes to GitHub. */
@NullMarked
package dev.cogwheel.issues;

import org.jspecify.annotations.NullMarked;
