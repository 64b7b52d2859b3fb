<parameters/>
