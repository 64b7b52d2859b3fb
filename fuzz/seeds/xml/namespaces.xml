<?xml version="1.0" encoding="UTF-8"?>
<!--c--><a xmlns="urn:a" xmlns:p="urn:p" p:b="1&#10;&lt;" xml:id=" i "><p:c xmlns="">é&#x1D11E;<![CDATA[<]]></p:c><?t d?><e/></a>
