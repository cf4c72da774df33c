(a+b)*bb // typo: the first b is an a
