@NullMarked
package com.acme.shop.inventory;

import org.jspecify.annotations.NullMarked;
