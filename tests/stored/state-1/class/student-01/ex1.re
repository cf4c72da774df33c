(a+b)*ab
