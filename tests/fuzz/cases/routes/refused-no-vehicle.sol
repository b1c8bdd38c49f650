Route #9: 2
