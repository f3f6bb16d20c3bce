p(@f(1)).                % error: @
