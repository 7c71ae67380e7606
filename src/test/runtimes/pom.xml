<?xml version="1.0" encoding="UTF-8"?>
<!-- The Sparks and Hadoop's daemons that the cluster suite starts. See rpdg.cluster.SparkHome. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>rpdg</groupId>
  <artifactId>runtimes</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <properties>
    <spark>4.3.0</spark>
    <scala>2.13</scala>
    <hadoop>3.5.0</hadoop>
  </properties>

  <!-- Spark's parent fixes the versions that its distribution has. -->
  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.apache.spark</groupId>
        <artifactId>spark-parent_${scala}</artifactId>
        <version>${spark}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_${scala}</artifactId>
      <version>${spark}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>yarn</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.spark</groupId>
          <artifactId>spark-yarn_${scala}</artifactId>
          <version>${spark}</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>daemons</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-client-minicluster</artifactId>
          <version>${hadoop}</version>
          <scope>compile</scope>
        </dependency>
        <dependency>
          <groupId>org.bouncycastle</groupId>
          <artifactId>bcpkix-jdk18on</artifactId>
          <scope>compile</scope>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>s3</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-aws</artifactId>
          <version>${hadoop}</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>hive</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.spark</groupId>
          <artifactId>spark-hive_${scala}</artifactId>
          <version>${spark}</version>
        </dependency>
        <dependency>
          <groupId>org.apache.spark</groupId>
          <artifactId>spark-avro_${scala}</artifactId>
          <version>${spark}</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>delta</id>
      <properties>
        <spark>4.2.1</spark>
      </properties>
      <dependencies>
        <dependency>
          <groupId>io.delta</groupId>
          <artifactId>delta-spark_4.2_2.13</artifactId>
          <version>4.4.1</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
