@NullMarked
package com.acme.shop.notifications;

import org.jspecify.annotations.NullMarked;
