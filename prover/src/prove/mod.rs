mod ecpp;
