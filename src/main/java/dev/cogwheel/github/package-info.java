/** GitHub's API: credentials, rate limits, and the requests that Cogwheel makes. */
@NullMarked
package dev.cogwheel.github;

import org.jspecify.annotations.NullMarked;
