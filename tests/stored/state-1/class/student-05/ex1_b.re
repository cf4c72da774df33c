(b+a)*ab
